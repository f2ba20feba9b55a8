#pragma once

#include <string>
#include <vector>

#include "daemon/advisor/replay.hpp"
#include "daemon/wording/tables.hpp"

// A replay in words, for the terminal and the page alike. It must have priced all rules.
namespace regroup {

// How regroup's modelled cost compares with what happened, and with the strongest calendars.
[[nodiscard]] std::vector<std::string> comparison_sentences(const Replay& replayed);
[[nodiscard]] TextRows rule_rows(const Replay& replayed);
// Says that the history before `start` is used, and why.
[[nodiscard]] std::string before_start_sentence(const Project& project, Instant start);

inline constexpr std::string_view modelled_cost_caveat =
    "These are modelled person-hours at the assumed prices, for stopping and for faults left open. "
    "They are not hours that anyone was seen to save.";
inline constexpr std::string_view small_crew_caveat =
    "The model puts no value on stopping together, so a small crew always looks cheaper to it. If "
    "you fix faults by rotation, give the size of that crew as the team's size.";

}  // namespace regroup
