#pragma once

#include <string>
#include <vector>

#include "connectors/base/time.hpp"

namespace regroup {

struct Tick {
  double at = 0;
  std::string label;
};

// About `most` round numbers from `low` to `high`, at least `least_step` apart.
[[nodiscard]] std::vector<Tick> number_ticks(double low, double high, int most, double least_step);
// Like number_ticks, for Unix seconds. Ticks fall on whole hours, days, months or years of `zone`.
[[nodiscard]] std::vector<Tick> time_ticks(double low, double high, int most, const TimeZone& zone);

}  // namespace regroup
