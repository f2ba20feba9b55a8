#include "daemon/service/answer_desk.hpp"

namespace regroup {

bool AnswerDesk::hand_in(const std::function<void()>& job) {
  Request request{&job};
  std::unique_lock lock(mutex_);
  waiting_.push_back(&request);
  waker_->ring();
  changed_.wait_for(lock, std::chrono::seconds{10}, [&] { return request.result || closed_; });
  if (std::erase(waiting_, &request) > 0) return false;
  changed_.wait(lock, [&] { return request.result.has_value(); });  // The main thread has it.
  return *request.result;
}

void AnswerDesk::serve() {
  // Jobs that come meanwhile wait for the next call, so that a stream of them delays no decision.
  std::unique_lock lock(mutex_);
  for (std::size_t left = waiting_.size(); left > 0 && !waiting_.empty(); --left, lock.lock()) {
    Request& request = *waiting_.front();
    waiting_.pop_front();
    lock.unlock();
    try {
      (*request.job)();
      finish(request, true);
    } catch (...) {
      finish(request, false);
      throw;
    }
  }
}

void AnswerDesk::finish(Request& request, bool result) {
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
