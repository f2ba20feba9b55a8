#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/advisor/forecast.hpp"
#include "daemon/advisor/provenance.hpp"

namespace regroup {

// The threshold if one price were another.
struct Sensitivity {
  std::string key;
  std::optional<double> halved;
  std::optional<double> doubled;
};

// In person-hours.
struct Prices {
  struct UnderThreshold {
    std::optional<double> per_release;
    std::optional<double> remaining_if_coordinating;  // These two are for a plan.
    std::optional<double> remaining_if_going_on;
  };

  double stopping = 0;
  double fixing = 0;
  double waiting_per_week = 0;
  std::optional<UnderThreshold> under_threshold;
};

// All that a piece of advice was computed from, and what follows from it. It is stored with each
// recommendation, its few sentences as they were worded then, so fields may be added but never
// changed.
struct Explanation {
  std::optional<int> modules;
  bool rolling = true;
  int backlog = 0;
  std::string why;
  std::optional<std::string> no_threshold;  // Why there is none. Then the next four are unset.
  std::optional<Threshold::Rule> threshold_rule;
  std::optional<double> plain_threshold;
  std::optional<double> rare_release_factor;
  std::optional<Interval> threshold_range;
  std::vector<Sensitivity> sensitivity;
  std::optional<Forecast> next_coordination;
  std::optional<double> expected_remaining_cost;
  Prices costs;
  Provenance provenance;
  std::vector<EventId> counted;          // The first of them.
  std::optional<Adjustment> adjustment;  // Where fault growth is fitted.
};

[[nodiscard]] Explanation explain(const Project& project, const Advice& advice, Instant now);

// One sentence: what fixing now costs, and what waiting adds.
[[nodiscard]] std::string why(const Project& project, const Advice& advice);

}  // namespace regroup
