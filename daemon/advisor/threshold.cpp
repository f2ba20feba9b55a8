#include "daemon/advisor/threshold.hpp"

#include <algorithm>
#include <cmath>

#include "policy/no_answer.hpp"
#include "policy/rolling.hpp"

namespace regroup {

Threshold find_rolling_threshold(policy::Model model, const policy::Position& position,
                                 bool any_time) {
  model.releases.reset();
  const int release = std::max(position.release, 1);
  if (model.phases.empty()) return {.plain = policy::continuous_threshold(model, release)};
  const policy::RollingPolicy rolling = policy::solve_rolling(model, position);
  return {.rule = Threshold::Rule::rolling,
          .plain = rolling.threshold,
          .factor = any_time ? policy::rare_release_factor(model, release, rolling.threshold) : 1,
          .cost_per_release = rolling.cost_per_release};
}

std::optional<double> switching_for_half_the_calls(policy::Model model,
                                                   const policy::Position& position,
                                                   bool any_time) try {
  const auto cycle = [&] {
    return model.growth.age_of(find_rolling_threshold(model, position, any_time).value());
  };
  const double wanted = 2 * cycle();
  double low = std::max(model.costs.switching, 0.01);
  double high = 1e4 * low;
  while (high > 1.002 * low) {
    model.costs.switching = std::sqrt(low * high);
    (cycle() < wanted ? low : high) = model.costs.switching;
  }
  return high;
} catch (const policy::NoAnswer&) {
  return std::nullopt;
}

Threshold find_threshold(const policy::Model& model, const policy::Position& position,
                         bool any_time) {
  const int release = std::max(position.release, 1);
  // F_M applies only to the last release, even if that release is also the first.
  if (!model.releases || release >= *model.releases || model.phases.empty()) {
    return find_rolling_threshold(model, position, any_time);
  }
  Threshold threshold{.rule = Threshold::Rule::planned,
                      .plan = policy::solve_decision(model, position)};
  threshold.plain = threshold.plan->threshold(release, position.elapsed);
  if (any_time) threshold.factor = find_rolling_threshold(model, position, true).factor;
  return threshold;
}

}  // namespace regroup
