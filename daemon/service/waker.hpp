#pragma once

#include <chrono>
#include <csignal>

#include "connectors/base/handles.hpp"

namespace regroup {

// What the main loop sleeps on: a worker's ring, or a signal. While it lives, SIGTERM, SIGINT and
// SIGHUP come only through it, so it must be made before any thread.
class Waker {
 public:
  enum class Request { none, reload, stop };

  Waker();
  Waker(const Waker&) = delete;
  Waker& operator=(const Waker&) = delete;
  ~Waker();

  // Safe from any thread.
  void ring() const;
  Request wait(std::chrono::milliseconds longest) const;

 private:
  sigset_t previous_mask_{};
  FileDescriptor bell_;
  FileDescriptor signals_;
};

}  // namespace regroup
