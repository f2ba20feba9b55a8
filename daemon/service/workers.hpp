#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <thread>
#include <vector>

#include "daemon/environment.hpp"
#include "daemon/service/waker.hpp"

namespace regroup {

// Threads that wait on the network, so that the main thread never does. Each job gets a thread at
// once; the caller limits how many there are. Destruction abandons the jobs and their results,
// and leaves behind a thread that the system does not let go of, as on a dead mount.
class Workers {
 public:
  using Continuation = std::function<void()>;
  // Runs on a worker, must not throw, owns what it waits with, and returns what is left for the
  // main thread to do.
  using Job = std::function<Continuation(Transport&)>;

  Workers(const Environment& environment, const Waker& waker);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  void start(Job job);
  // Runs the continuations of finished jobs. One that throws is kept, and runs again at the next
  // call.
  void collect();
  // A stop is requested when the jobs are abandoned.
  [[nodiscard]] std::stop_token stop_token() const;

 private:
  struct Shared;

  const Environment* environment_;
  std::deque<Continuation> collected_;
  std::shared_ptr<Shared> shared_;
  std::vector<std::thread> threads_;
};

}  // namespace regroup
