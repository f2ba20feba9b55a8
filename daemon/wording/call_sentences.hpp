#pragma once

#include <span>
#include <string>

#include "connectors/channels/message.hpp"
#include "daemon/advisor/advisor.hpp"

// A call's progress and outcome in words, for chat, the terminal and the pages alike.
namespace regroup {

// "12 of 18 listed faults closed", with how many of those were dismissed.
[[nodiscard]] std::string progress_phrase(const Progress& progress);
// The same for a call that is over. A "done" can come before the last fixes have been polled, so
// it claims only a lower bound, and is empty if no closing had been seen.
[[nodiscard]] std::string final_progress_phrase(const Progress& progress, Ending ending);
// The short form of that: "21 of 24 closed".
[[nodiscard]] std::string past_call_result(const PastCall& call);
// "7 open faults", or where weights are set "7 open faults that weigh 19". The weight is rounded to
// a whole number without crossing the threshold. Unless the backlog is known to be empty, they are
// "7 counted faults".
[[nodiscard]] std::string count_phrase(int faults, std::optional<double> weight,
                                       std::optional<double> threshold, std::optional<int> backlog);
// What the open call asks of the team, and how long that should take.
[[nodiscard]] std::string action_sentence(const Project& project, const Advice& advice);
[[nodiscard]] std::string call_headline(const Call& call, bool for_sprint);
// How the weight comes about; empty if all faults weigh 1.
[[nodiscard]] std::string weights_sentence(std::span<const WeightShare> shares);
// "all clear", "partly done", "lapsed", ...
[[nodiscard]] std::string_view ending_phrase(Ending ending);
[[nodiscard]] std::string_view ending_headline(Ending ending, bool leaves_urgent = false);
[[nodiscard]] Tone ending_tone(Ending ending, bool leaves_urgent);
// How far back a standing backlog goes, and how to begin from today.
[[nodiscard]] std::string standing_backlog_hint(Instant oldest, const TimeZone& zone, Instant now);

}  // namespace regroup
