#include "daemon/service/answer_desk.hpp"

namespace regroup {

LinkResult AnswerDesk::hand_in(const std::string& project, const Answer& answer) {
  Request request{project, answer};
  std::unique_lock lock(mutex_);
  waiting_.push_back(&request);
  waker_->ring();
  changed_.wait_for(lock, std::chrono::seconds{10}, [&] { return request.result || closed_; });
  if (std::erase(waiting_, &request) > 0) return LinkResult::busy;
  changed_.wait(lock, [&] { return request.result.has_value(); });  // The main thread has it.
  return *request.result;
}

void AnswerDesk::serve(const TakeAnswer& take) {
  while (true) {
    std::unique_lock lock(mutex_);
    if (waiting_.empty()) return;
    Request& request = *waiting_.front();
    waiting_.pop_front();
    lock.unlock();
    try {
      finish(request, take(request.project, request.answer));
    } catch (...) {
      finish(request, LinkResult::busy);
      throw;
    }
  }
}

void AnswerDesk::finish(Request& request, LinkResult result) {
  const std::scoped_lock lock(mutex_);
  request.result = result;
  changed_.notify_all();
}

void AnswerDesk::close() {
  const std::scoped_lock lock(mutex_);
  closed_ = true;
  changed_.notify_all();
}

}  // namespace regroup
