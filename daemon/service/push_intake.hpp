#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "daemon/environment.hpp"
#include "daemon/service/answer_desk.hpp"
#include "daemon/store/database.hpp"
#include "daemon/web/push_route.hpp"

namespace regroup {

// Takes pushes one at a time, in order of arrival, so that only one body is ever in memory. The
// sender's thread reads the body, and the main thread only loads the cursor and commits the page.
class PushIntake {
 public:
  // All but the desk and the environment are used on the main thread only.
  struct Needs {
    AnswerDesk& desk;
    const Environment& environment;
    Database& database;
    const std::shared_ptr<const Config>& config;  // The one in force.
    std::function<void(const std::string& project)> stored;
  };

  explicit PushIntake(Needs needs) : needs_(std::move(needs)) {}

  // For any thread but the main one. A 2xx means that the push is on the disk, or is to be ignored.
  // After any other reply, nothing of it is stored.
  WebReply take(const std::string& project, const std::string& source, const Push& push);

 private:
  class Turn;

  // Returns nullopt if a reload or a first sync came in between.
  std::optional<WebReply> attempt(const std::string& project, const std::string& source,
                                  const Push& push);

  Needs needs_;
  std::mutex mutex_;
  std::condition_variable turn_ended_;
  long long turns_given_ = 0;
  long long turns_ended_ = 0;
};

}  // namespace regroup
