#pragma once

#include <string>

#include "daemon/advisor/history.hpp"

// A call's progress and outcome in words, for chat, the terminal and the pages alike.
namespace regroup {

// "12 of 18 listed faults closed", with how many of those were dismissed.
[[nodiscard]] std::string progress_phrase(const Progress& progress);
// "all clear", "partly done", "lapsed", ...
[[nodiscard]] std::string_view ending_phrase(Ending ending);
[[nodiscard]] std::string_view ending_headline(Ending ending);
// How far back a standing backlog goes, and how to begin from today.
[[nodiscard]] std::string standing_backlog_hint(Instant oldest, const TimeZone& zone, Instant now);

}  // namespace regroup
