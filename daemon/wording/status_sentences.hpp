#pragma once

#include <string>
#include <vector>

#include "daemon/report/status.hpp"

// A project's status in words, for the terminal and the page alike.
namespace regroup {

// "due", or "due, stale".
[[nodiscard]] std::string state_phrase(State state, bool stale);
// "12 of 200", or "12".
[[nodiscard]] std::string releases_figure(const Status& status);

[[nodiscard]] std::string verdict(const Status& status, const TimeZone& zone);
// One sentence with the two prices, and how fast faults pile up. Empty without a threshold.
[[nodiscard]] std::string threshold_reason(const Status& status);
// What lies ahead for the open call, or how the last call ended.
[[nodiscard]] std::vector<std::string> call_sentences(const Status& status, const TimeZone& zone,
                                                      Instant now);
// What the count leaves out, and which faults are urgent.
[[nodiscard]] std::vector<std::string> backlog_sentences(const Status& status);
[[nodiscard]] std::vector<std::string> weight_sentences(const Status& status);
// The commands that the user can run next.
[[nodiscard]] std::vector<std::string> next_steps(const Status& status);
// How old the data is, and what is wrong with sources and channels.
[[nodiscard]] std::vector<std::string> health_sentences(const Status& status, const TimeZone& zone,
                                                        Instant now);

inline constexpr std::string_view reload_hint =
    "The daemon still goes by the configuration as it was before the last edit. Reload it with "
    "\"systemctl reload regroup\", or send it SIGHUP.";

}  // namespace regroup
