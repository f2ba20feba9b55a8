#pragma once

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>

#include "daemon/service/waker.hpp"
#include "daemon/web/answer_page.hpp"

namespace regroup {

// Carries answers from the web server's threads to the main thread, which applies them.
class AnswerDesk {
 public:
  explicit AnswerDesk(const Waker& waker) : waker_(&waker) {}

  // For any thread. Waits up to ten seconds for the main thread. If the result is `busy`, the
  // answer was not applied.
  LinkResult hand_in(const std::string& project, const Answer& answer);
  // For the main thread. If `take` throws, that answer comes back as busy.
  void serve(const TakeAnswer& take);
  // From now on, every answer comes back as busy at once.
  void close();

 private:
  struct Request {
    std::string project;
    Answer answer;
    std::optional<LinkResult> result;
  };

  void finish(Request& request, LinkResult result);

  const Waker* waker_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Request*> waiting_;
  bool closed_ = false;
};

}  // namespace regroup
