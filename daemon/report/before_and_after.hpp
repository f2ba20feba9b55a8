#pragma once

#include <optional>

#include "daemon/advisor/history.hpp"

// What was observed before and after a project's first call. Nothing here is modelled.
namespace regroup {

// The share and the median are for the faults that were opened in the period, as far as they were
// seen by its end. They are unset where too few were seen for long enough.
struct ObservedPeriod {
  Instant from;
  Instant to;
  int opened = 0;
  double mean_open = 0;  // This and `open_at_end` include the backlog.
  int open_at_end = 0;
  std::optional<double> open_after_four_weeks;
  std::optional<std::chrono::seconds> median_time_to_close;
};

struct BeforeAndAfter {
  ObservedPeriod before;  // As long as `after`, or all that there is.
  ObservedPeriod after;
};

// Returns nullopt unless the history covers some time on both sides of `first_call`.
[[nodiscard]] std::optional<BeforeAndAfter> before_and_after(const History& history,
                                                             Instant first_call);

}  // namespace regroup
