#pragma once

#include <limits>
#include <vector>

#include "policy/hours.hpp"

namespace regroup::estimator {

inline constexpr Hours never{std::numeric_limits<double>::infinity()};

struct FaultLife {
  Hours opened;
  Hours closed = never;
  double weight = 1;
};

// From the call to coordinate to its end; `to` is `never` while it lasts.
struct Coordination {
  Hours from;
  Hours to;
};

// All that is known of a project, in working hours since a Monday before its first event.
// Each list is in order of time.
struct Timeline {
  std::vector<Hours> releases;
  std::vector<FaultLife> faults;
  std::vector<Coordination> coordinations;
  Hours last_event{0};  // Fits end here. It may lie after the last event, if all was quiet since.
  Hours day{24};
  Hours week{168};
};

// A fitted value with its 90% interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

inline constexpr double z_of_90_percent = 1.6448536;

}  // namespace regroup::estimator
