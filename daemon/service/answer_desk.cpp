#include "daemon/service/answer_desk.hpp"

namespace regroup {

LinkResult AnswerDesk::hand_in(const std::string& project, const Answer& answer) {
  Errand errand{project, answer};
  std::unique_lock lock(mutex_);
  waiting_.push_back(&errand);
  waker_->ring();
  changed_.wait_for(lock, std::chrono::seconds{10}, [&] { return errand.result || closed_; });
  if (std::erase(waiting_, &errand) > 0) return LinkResult::busy;
  changed_.wait(lock, [&] { return errand.result.has_value(); });  // It is being applied.
  return *errand.result;
}

void AnswerDesk::serve(const TakeAnswer& take) {
  while (true) {
    std::unique_lock lock(mutex_);
    if (waiting_.empty()) return;
    Errand& errand = *waiting_.front();
    waiting_.pop_front();
    lock.unlock();
    try {
      finish(errand, take(errand.project, errand.answer));
    } catch (...) {
      finish(errand, LinkResult::busy);
      throw;
    }
  }
}

void AnswerDesk::finish(Errand& errand, LinkResult result) {
  const std::scoped_lock lock(mutex_);
  errand.result = result;
  changed_.notify_all();
}

void AnswerDesk::close() {
  const std::scoped_lock lock(mutex_);
  closed_ = true;
  changed_.notify_all();
}

}  // namespace regroup
