#include "connectors/http/smtp_dialogue.hpp"

#include <utility>

#include "connectors/base/text.hpp"

namespace regroup {

SmtpDialogue::SmtpDialogue(std::vector<std::string> recipients)
    : recipients_(std::move(recipients)) {}

void SmtpDialogue::sent(std::string_view command) {
  step_ = Step::other;
  if (command.starts_with("EHLO ")) {  // Sent again after STARTTLS; the offer may change.
    step_ = Step::greeting;
    logins_offered_.clear();
  } else if (command.starts_with("AUTH ")) {
    tried_login_ = true;
  } else if (command.starts_with("MAIL FROM:")) {
    recipients_named_ = 0;
    rejections_.clear();
  } else if (command.starts_with("RCPT TO:") && recipients_named_ < recipients_.size()) {
    step_ = Step::recipient;
    ++recipients_named_;
  } else if (trim(command) == "QUIT") {
    step_ = Step::farewell;
  }
}

void SmtpDialogue::received(std::string_view line) {
  constexpr std::size_t most_reply_bytes = 4000;
  line = trim(line);
  const int code = static_cast<int>(parse_integer(line.substr(0, 3)).value_or(0));
  if (code == 0 || step_ == Step::farewell) return;
  const std::string_view text = line.size() > 4 ? line.substr(4) : "";
  if (step_ == Step::greeting && text.starts_with("AUTH "))
    logins_offered_ = split(text.substr(5), ' ');
  if (unfinished_reply_.size() < most_reply_bytes) unfinished_reply_.append(" ").append(text);
  if (line.size() > 3 && line[3] == '-') return;

  const std::string reply(trim(std::to_string(code) + std::exchange(unfinished_reply_, "")));
  complaint_ = code >= 400 ? reply : "";
  if (step_ == Step::recipient && code / 100 != 2) {
    rejections_.push_back({recipients_[recipients_named_ - 1], code, reply});
  }
  step_ = Step::other;
}

}  // namespace regroup
