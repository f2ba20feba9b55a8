#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>

#include "daemon/service/waker.hpp"

namespace regroup {

// Carries answers and pushes from the web server's threads to the main thread, which applies them.
class AnswerDesk {
 public:
  explicit AnswerDesk(const Waker& waker) : waker_(&waker) {}

  // For any thread. Waits up to ten seconds for the main thread to begin `job`. Returns whether the
  // job ran to its end.
  [[nodiscard]] bool hand_in(const std::function<void()>& job);
  // For the main thread: runs the jobs that are waiting now. It passes on what a job throws.
  void serve();
  // From now on, every job comes back undone at once.
  void close();

 private:
  struct Request {
    const std::function<void()>* job;
    std::optional<bool> result;
  };

  void finish(Request& request, bool result);

  const Waker* waker_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Request*> waiting_;
  bool closed_ = false;
};

}  // namespace regroup
