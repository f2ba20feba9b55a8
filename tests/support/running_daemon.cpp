#include "tests/support/running_daemon.hpp"

#include <csignal>

namespace regroup {

RunningDaemon::RunningDaemon(Workspace& work) : work_(&work) {
  thread_ = std::thread([this] {
    printed_ = work_->run({"run"}, "", [this](Seconds wanted, int requests) {
      return before_wait(wanted, requests);
    });
    const std::scoped_lock lock(mutex_);
    ended_ = true;
    turn_changed_.notify_all();
  });
  std::unique_lock lock(mutex_);
  turn_changed_.wait(lock, [this] { return !daemons_turn_ || ended_; });
  EXPECT_FALSE(ended_) << printed_.err;
}

Seconds RunningDaemon::before_wait(Seconds wanted, int requests) {
  if (wanted <= Seconds{0} || requests > work_->network.held()) return std::chrono::milliseconds{1};
  std::unique_lock lock(mutex_);
  daemons_turn_ = false;
  turn_changed_.notify_all();
  turn_changed_.wait(lock, [this] { return daemons_turn_; });
  return {};
}

void RunningDaemon::run_until_idle() {
  std::unique_lock lock(mutex_);
  daemons_turn_ = true;
  turn_changed_.notify_all();
  turn_changed_.wait(lock, [this] { return !daemons_turn_ || ended_; });
}

void RunningDaemon::pass(Seconds time, Seconds stride) {
  for (; time > Seconds{0}; time -= stride) {
    work_->pass(std::min(time, stride));
    run_until_idle();
  }
}

void RunningDaemon::release() {
  work_->network.release();
  run_until_idle();
}

void RunningDaemon::reload() {
  pthread_kill(thread_.native_handle(), SIGHUP);
  run_until_idle();
}

const Printed& RunningDaemon::stop() {
  if (!thread_.joinable()) return printed_;
  work_->network.release();
  if (!ended_) pthread_kill(thread_.native_handle(), SIGINT);
  run_until_idle();
  thread_.join();
  EXPECT_EQ(printed_.status, 0) << printed_.err;
  return printed_;
}

}  // namespace regroup
