#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "daemon/config/config.hpp"
#include "daemon/store/journal.hpp"

// The page behind an answer link. It needs no access token, so it shows only its own call.
namespace regroup {

enum class LinkResult { taken, call_ended, busy };
// Hands an answer to the thread that makes decisions, and waits for the result.
using TakeAnswer = std::function<LinkResult(const std::string& project, const Answer& answer)>;

using Form = std::multimap<std::string, std::string>;

struct AnswerPage {
  int status = 200;  // After 303, the browser is to ask for the page again.
  std::string html;
};

// Changes nothing.
[[nodiscard]] AnswerPage show_call(Database& database, const Config& config,
                                   const std::string& thread, Instant now);
[[nodiscard]] AnswerPage answer_call(Database& database, const Config& config,
                                     const std::string& thread, const Form& form,
                                     const TakeAnswer& take, Instant now);

}  // namespace regroup
