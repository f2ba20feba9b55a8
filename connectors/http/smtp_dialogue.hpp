#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/http/transport.hpp"

namespace regroup {

// Follows one attempt to send a mail, for what libcurl does not report: the login methods on offer,
// the reply for each recipient, and the server's error text. Commands are recorded by kind only, so
// no credentials are kept.
class SmtpDialogue {
 public:
  SmtpDialogue() = default;
  explicit SmtpDialogue(std::vector<std::string> recipients);

  void sent(std::string_view command);
  void received(std::string_view line);

  [[nodiscard]] bool tried_login() const { return tried_login_; }
  // As "PLAIN".
  [[nodiscard]] const std::vector<std::string>& logins_offered() const { return logins_offered_; }
  [[nodiscard]] const Rejections& rejections() const { return rejections_; }
  // The last reply, if it was a 4xx or 5xx.
  [[nodiscard]] const std::string& complaint() const { return complaint_; }

 private:
  enum class Step { other, greeting, recipient, farewell };

  std::vector<std::string> recipients_;
  std::size_t recipients_named_ = 0;
  Step step_ = Step::other;
  bool tried_login_ = false;
  std::vector<std::string> logins_offered_;
  Rejections rejections_;
  std::string unfinished_reply_;
  std::string complaint_;
};

}  // namespace regroup
