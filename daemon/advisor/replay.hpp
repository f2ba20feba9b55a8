#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "daemon/advisor/rule_costs.hpp"
#include "daemon/config/project.hpp"

namespace regroup {

struct Replay {
  struct Point {
    Instant at;
    int release = 0;
    int faults = 0;
    std::optional<double> threshold;  // Unset where the replay skipped computing it.
    double weight = 0;                // The total weight of the faults.
  };

  Instant from;
  Instant to;
  std::vector<Point> coordinations;
  std::vector<Point> trace;  // After each change, with a threshold once a week at least.
  std::vector<RuleCost> costs;
};

// Runs the advisor's fits, thresholds and rules of a call over `history` from `from` on, knowing at
// each moment only the past, for a team that coordinates at once. Returns nullopt if nothing
// happened in that time, or `stop` is requested.
[[nodiscard]] std::optional<Replay> replay(const Project& project, const History& history,
                                           Instant from, const std::stop_token& stop = {},
                                           Pricing pricing = Pricing::all_rules);

}  // namespace regroup
