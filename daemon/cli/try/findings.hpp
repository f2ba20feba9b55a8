#pragma once

#include <optional>
#include <string>

#include "daemon/advisor/replay.hpp"

namespace regroup::trial {

inline constexpr std::chrono::days replayed_span{730};

// What a history says to a team that has not used regroup yet. What is unknown is unset.
struct Findings {
  std::optional<int> faults;  // Those opened from `first` to `last`.
  std::optional<Instant> first;
  std::optional<Instant> last;
  std::optional<int> open_faults;
  int older_open_faults = 0;  // Of the open faults, those from before `first`.

  // These describe the replayed time.
  std::optional<Replay> replayed;
  std::optional<double> faults_per_week;
  std::optional<double> share_open_after_four_weeks;
  std::optional<double> threshold;  // The median of the calls', or without calls of all the weeks.
  std::optional<double> every_weeks;
  std::optional<double> effort_days;  // Of the median call.

  std::string missing;  // A sentence on what the data lacks, if anything.
};

// Replays the last two years of `history`. For a server, `read_since` is how far back the closed
// faults were read, and the two years end `now`.
[[nodiscard]] Findings findings_of(const Project& project, const History& history,
                                   std::optional<Instant> read_since, Instant now);

}  // namespace regroup::trial
