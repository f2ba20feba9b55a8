#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/advisor/forecast.hpp"
#include "daemon/advisor/provenance.hpp"

namespace regroup {

// How the threshold would change with one of the prices.
struct Sensitivity {
  std::string key;
  std::optional<double> halved;
  std::optional<double> doubled;
};

// In person-hours.
struct Prices {
  struct UnderThreshold {
    std::optional<double> per_release;
    std::optional<double> remaining_if_coordinating;  // This and the next field are for a plan.
    std::optional<double> remaining_if_going_on;
  };

  double stopping = 0;
  double fixing = 0;
  double waiting_per_week = 0;
  std::optional<UnderThreshold> under_threshold;
  std::optional<double> fault_per_week;  // What one open fault adds in a week.
};

// The inputs of a piece of advice, and what follows from them. Each recommendation stores its
// explanation, with the sentences as worded at the time, so fields may be added but never changed.
struct Explanation {
  std::optional<int> modules;
  bool rolling = true;
  int backlog = 0;
  std::string why;
  // Why there is no threshold. If set, the next four fields are unset.
  std::optional<std::string> no_threshold;
  std::optional<Threshold::Rule> threshold_rule;
  std::optional<double> plain_threshold;
  std::optional<double> rare_release_factor;
  std::optional<Interval> threshold_range;
  std::vector<Sensitivity> sensitivity;
  std::optional<Forecast> next_coordination;
  std::optional<double> expected_remaining_cost;
  Prices costs;
  Provenance provenance;
  std::vector<EventId> counted;            // Only the first of the counted faults.
  std::optional<Adjustment> adjustment;    // Where fault growth is fitted.
  std::optional<double> sprint_allowance;  // Where the count is compared at plannings.
};

// The working days that the whole team needs to stop and fix that many faults.
[[nodiscard]] double effort_days(const Project& project, const Advice& advice, int faults);
// The same as a share of one sprint. The project must have sprints.
[[nodiscard]] double sprint_share(const Project& project, const Advice& advice, int faults);

[[nodiscard]] Explanation explain(const Project& project, const Advice& advice, Instant now);

// One sentence: what fixing now costs, and what waiting adds.
[[nodiscard]] std::string why(const Project& project, const Advice& advice);

}  // namespace regroup
