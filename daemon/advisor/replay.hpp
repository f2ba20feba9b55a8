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

  // `rule` must be among `costs`.
  [[nodiscard]] const RuleCost& cost_of(std::string_view rule) const;
  // Over a few weeks, which rule costs less is a matter of where the replay happens to end.
  [[nodiscard]] bool is_long_enough_for_ratios() const;
};

// From when the stored history can be replayed or charted. Unset if there is none.
[[nodiscard]] std::optional<Instant> usable_history_start(const History& history);
// Whether `start` leaves under four weeks to show, although there is history before it.
[[nodiscard]] bool leaves_too_little(const History& history, std::optional<Instant> start);

// Runs the advisor's fits, thresholds and rules of a call over `history` from `from` on, knowing at
// each moment only the past, for a team that coordinates at once. Returns nullopt if nothing
// happened in that time, or `stop` is requested.
[[nodiscard]] std::optional<Replay> replay(const Project& project, const History& history,
                                           Instant from, const std::stop_token& stop = {},
                                           Pricing pricing = Pricing::all_rules);

}  // namespace regroup
