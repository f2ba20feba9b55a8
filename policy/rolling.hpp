#pragma once

#include "policy/model.hpp"

namespace regroup::policy {

struct RollingPolicy {
  double threshold = 0;
  double cost_per_release = 0;  // Person-hours, in the long run.
};

// The threshold of a project with no last release (the limit of the paper's Proposition 2), with
// the costs and the phase that hold at `at`. Good to about 1e-4. Throws NoAnswer.
[[nodiscard]] RollingPolicy solve_rolling(const Model& model, const Position& at = {});

// F°: the best threshold for a team that may stop at any moment, which is the rolling threshold
// as gaps shrink to nothing. Needs no release process. Throws NoAnswer.
[[nodiscard]] double continuous_threshold(const Model& model, int release = 1);

// A daemon that watches between releases keeps its threshold at this share of F° or more.
inline constexpr double least_share_of_continuous = 0.8;

// max(1, 0.8·F°/F_rolling): how far to raise thresholds where releases are rare.
[[nodiscard]] double rare_release_factor(const Model& model, int release, double rolling_threshold);

}  // namespace regroup::policy
