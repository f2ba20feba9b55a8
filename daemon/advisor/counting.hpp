#pragma once

#include <vector>

#include "daemon/advisor/call_rules.hpp"

namespace regroup {

// The open faults, parted by what they mean for the team. Each list has the heaviest first, and
// then the oldest.
struct Count {
  std::vector<EventId> counted;
  std::vector<EventId> listed;  // Those of them that the open call is about.
  int backlog = 0;
  double weight = 0;                // Of the counted.
  std::vector<std::size_t> places;  // Of the counted, among the history's faults.
};

// Also fills in what `facts` says of the faults. Its `new_release` must be set.
[[nodiscard]] Count count_faults(const Project& project, const History& history,
                                 const AdvisorState& state, Facts& facts);

// Takes out of the count what `ending` leaves behind, and returns it.
std::vector<EventId> move_to_backlog(Count& count, const History& history, Ending ending);

}  // namespace regroup
