#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "daemon/environment.hpp"
#include "daemon/service/waker.hpp"

namespace regroup {

// Threads that wait on the network, so that the main thread never does. Each job gets a thread at
// once; the caller limits how many there are. Destruction abandons the jobs and their results.
class Workers {
 public:
  using Sequel = std::function<void()>;
  // Runs on a worker, must not throw, and returns what is left for the main thread to do.
  using Job = std::function<Sequel(Transport&)>;

  Workers(const Environment& environment, const Waker& waker)
      : environment_(&environment), waker_(&waker) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  void start(Job job);
  // Runs the sequels of finished jobs. One that throws is kept, and runs again at the next call.
  void collect();

 private:
  void work(const std::stop_token& stop);

  const Environment* environment_;
  const Waker* waker_;
  std::deque<Sequel> collected_;
  std::mutex mutex_;
  std::condition_variable_any work_arrived_;
  std::deque<Job> jobs_;
  std::vector<Sequel> finished_;
  std::size_t unfinished_ = 0;
  std::vector<std::jthread> threads_;
};

}  // namespace regroup
