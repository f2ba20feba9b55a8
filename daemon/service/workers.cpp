#include "daemon/service/workers.hpp"

namespace regroup {

Workers::~Workers() {
  for (std::jthread& thread : threads_)
    thread.request_stop();  // All at once, before any is joined.
}

void Workers::start(Job job) {
  const std::scoped_lock lock(mutex_);
  jobs_.push_back(std::move(job));
  if (++unfinished_ > threads_.size())
    threads_.emplace_back([this](const std::stop_token& stop) { work(stop); });
  work_arrived_.notify_one();
}

void Workers::collect() {
  {
    const std::scoped_lock lock(mutex_);
    for (Sequel& sequel : finished_) collected_.push_back(std::move(sequel));
    finished_.clear();
  }
  for (; !collected_.empty(); collected_.pop_front()) collected_.front()();
}

void Workers::work(const std::stop_token& stop) {
  const std::unique_ptr<Transport> transport = environment_->make_transport(stop);
  std::unique_lock lock(mutex_);
  while (work_arrived_.wait(lock, stop, [this] { return !jobs_.empty(); }) &&
         !stop.stop_requested()) {
    const Job job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    Sequel sequel = job(*transport);
    lock.lock();
    finished_.push_back(std::move(sequel));
    --unfinished_;
    waker_->ring();
  }
}

}  // namespace regroup
