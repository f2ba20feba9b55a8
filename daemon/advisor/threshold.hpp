#pragma once

#include <optional>

#include "connectors/base/names.hpp"
#include "policy/thresholds.hpp"

namespace regroup {

// Factors on the model's threshold.
struct Adjustment {
  double trend = 1;
  double ages = 1;
};

struct Threshold {
  enum class Rule { planned, last_release, rolling, continuous };

  Rule rule = Rule::continuous;
  double plain = 0;
  double factor = 1;                   // Above 1 where releases are rare.
  std::optional<policy::Policy> plan;  // For the planned rule.
  std::optional<double> cost_per_release;
  Adjustment causes;
  double adjustment = 1;  // The product of the factors in `causes`.
  double sprint_allowance = 0;

  void adjust(const Adjustment& by) {
    causes = by;
    adjustment = by.trend * by.ages;
  }

  [[nodiscard]] double value() const { return plain * factor * adjustment - sprint_allowance; }
};

constexpr auto names_of(Threshold::Rule /*tag*/) {
  return name_table("planned", "last_release", "rolling", "continuous");
}

// The threshold at `position`, for a team that stops at `any_time` or only at releases. From the
// last release on, the project is rolling. Throws policy::NoAnswer.
[[nodiscard]] Threshold find_threshold(const policy::Model& model, const policy::Position& position,
                                       bool any_time);

// The price of a stop, for each developer, at which the model's calls would come half as often.
// Returns nullopt if there is none.
[[nodiscard]] std::optional<double> switching_for_half_the_calls(policy::Model model,
                                                                 const policy::Position& position,
                                                                 bool any_time);

// Like find_threshold, but as if the project had no last release.
[[nodiscard]] Threshold find_rolling_threshold(policy::Model model,
                                               const policy::Position& position, bool any_time);

}  // namespace regroup
