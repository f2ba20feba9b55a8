#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "tests/support/workspace.hpp"

namespace regroup {

// The real service loop, without --once, on a workspace's fake clock. The daemon runs only within
// these functions, and each returns once it has nothing left to do. So a test may change the fake
// servers, or run commands, in between.
class RunningDaemon {
 public:
  explicit RunningDaemon(Workspace& work);
  RunningDaemon(const RunningDaemon&) = delete;
  RunningDaemon& operator=(const RunningDaemon&) = delete;
  ~RunningDaemon() { stop(); }

  // Moves the clock on by `time`, in strides, and lets the daemon work after each.
  void pass(Seconds time, Seconds stride = std::chrono::minutes{1});
  // Answers the requests that the network holds.
  void release();
  void reload();
  // Returns what the daemon printed.
  const Printed& stop();

 private:
  Seconds before_wait(Seconds wanted, int requests);
  void run_until_idle();

  Workspace* work_;
  std::mutex mutex_;
  std::condition_variable turn_changed_;
  bool daemons_turn_ = true;
  bool ended_ = false;
  Printed printed_;
  std::thread thread_;
};

}  // namespace regroup
