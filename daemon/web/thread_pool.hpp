#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace regroup {

// Runs jobs in order on threads that it starts as they are needed. Every job runs: destruction
// requests the jobs' stop token, and waits for them.
class ThreadPool {
 public:
  using Job = std::function<void(const std::stop_token&)>;  // Must not throw.

  explicit ThreadPool(std::size_t most_threads) : most_threads_(most_threads) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  // If this throws, the job will not run.
  void run(Job job);

 private:
  void work(const std::stop_token& stop);

  std::size_t most_threads_;
  std::mutex mutex_;
  std::condition_variable_any job_arrived_;
  std::deque<Job> jobs_;
  std::size_t unfinished_ = 0;
  std::vector<std::jthread> threads_;
};

}  // namespace regroup
