#pragma once

#include <vector>

#include "daemon/advisor/call_rules.hpp"

namespace regroup {

// The open faults, grouped by what they mean for the team. Each list is in the order in
// which they are named.
struct Count {
  std::vector<EventId> counted;
  std::vector<EventId> listed;  // The counted faults that the open call is about.
  int backlog = 0;
  double weight = 0;                // The total weight of the counted faults.
  std::vector<std::size_t> places;  // The counted faults' indexes in the history.
};

// Also fills in the fields of `facts` that describe the faults. `facts.new_release` must be set.
[[nodiscard]] Count count_faults(const Project& project, const History& history,
                                 const AdvisorState& state, Facts& facts);

// Moves the faults that `ending` leaves behind from the count to the backlog, and returns them.
std::vector<EventId> move_to_backlog(Count& count, const History& history, Ending ending);

}  // namespace regroup
