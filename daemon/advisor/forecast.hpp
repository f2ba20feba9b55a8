#pragma once

#include <optional>

#include "daemon/advisor/advisor.hpp"

namespace regroup {

// When the next call is likely, and the range that holds four in five outcomes.
struct Forecast {
  std::optional<int> release;  // All three are unset where releases are not modelled.
  std::optional<int> earliest_release;
  std::optional<int> latest_release;
  Instant at;
  Instant earliest;
  Instant latest;
};

// Its dates are moments at which a call can open. Returns nullopt during a call, on old data, or if
// no call is in sight.
[[nodiscard]] std::optional<Forecast> forecast(const Project& project, const Advice& advice,
                                               Instant now);

}  // namespace regroup
