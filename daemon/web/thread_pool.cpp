#include "daemon/web/thread_pool.hpp"

#include <algorithm>

namespace regroup {

ThreadPool::~ThreadPool() {
  for (std::jthread& thread : threads_) thread.request_stop();
}

void ThreadPool::run(Job job) {
  const std::scoped_lock lock(mutex_);
  if (threads_.size() < std::min(unfinished_ + 1, most_threads_))
    threads_.emplace_back([this](const std::stop_token& stop) { work(stop); });
  jobs_.push_back(std::move(job));
  ++unfinished_;
  job_arrived_.notify_one();
}

void ThreadPool::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (job_arrived_.wait(lock, stop, [this] { return !jobs_.empty(); })) {
    const Job job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    job(stop);
    lock.lock();
    --unfinished_;
  }
}

}  // namespace regroup
