#include "daemon/service/workers.hpp"

#include <condition_variable>
#include <mutex>

namespace regroup {

struct Workers::Shared {
  const Waker* waker = nullptr;  // Until the stop.
  std::stop_source stop;
  std::mutex mutex;
  std::condition_variable work_arrived;
  std::condition_variable thread_ended;
  std::deque<Job> jobs;
  std::vector<Continuation> finished;
  std::size_t unfinished = 0;
  std::size_t ended_threads = 0;

  void work(std::unique_ptr<Transport> transport) {
    std::unique_lock lock(mutex);
    while (true) {
      work_arrived.wait(lock, [this] { return !jobs.empty() || stop.stop_requested(); });
      if (stop.stop_requested()) break;
      const Job job = std::move(jobs.front());
      jobs.pop_front();
      lock.unlock();
      Continuation continuation = job(*transport);
      lock.lock();
      finished.push_back(std::move(continuation));
      --unfinished;
      if (!stop.stop_requested()) waker->ring();
    }
    lock.unlock();
    transport.reset();  // Closing a connection can wait too.
    lock.lock();
    ++ended_threads;
    thread_ended.notify_one();
  }
};

Workers::Workers(const Environment& environment, const Waker& waker)
    : environment_(&environment), shared_(std::make_shared<Shared>()) {
  shared_->waker = &waker;
}

Workers::~Workers() {
  // libcurl looks at the stop once a second.
  constexpr std::chrono::milliseconds patience{1500};
  std::unique_lock lock(shared_->mutex);
  shared_->stop.request_stop();
  shared_->work_arrived.notify_all();
  const bool all_ended = shared_->thread_ended.wait_for(
      lock, patience, [this] { return shared_->ended_threads == threads_.size(); });
  lock.unlock();
  for (std::thread& thread : threads_) all_ended ? thread.join() : thread.detach();
}

std::stop_token Workers::stop_token() const { return shared_->stop.get_token(); }

void Workers::start(Job job) {
  const std::scoped_lock lock(shared_->mutex);
  shared_->jobs.push_back(std::move(job));
  if (++shared_->unfinished > threads_.size())
    threads_.emplace_back(&Shared::work, shared_, environment_->make_transport(stop_token()));
  shared_->work_arrived.notify_one();
}

void Workers::collect() {
  {
    const std::scoped_lock lock(shared_->mutex);
    for (Continuation& continuation : shared_->finished)
      collected_.push_back(std::move(continuation));
    shared_->finished.clear();
  }
  for (; !collected_.empty(); collected_.pop_front()) collected_.front()();
}

}  // namespace regroup
