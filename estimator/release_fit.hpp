#pragma once

#include <optional>
#include <vector>

#include "estimator/poisson_tests.hpp"
#include "estimator/timeline.hpp"

namespace regroup::estimator {

inline constexpr int least_gaps_to_test = 20;
inline constexpr int least_periods_to_test = 10;

struct ReleaseFit {
  std::vector<Hours> gaps;  // The recent ones, with pauses cut to pause_cap.
  Hours mean{0};
  Hours pause_cap{0};
  int pauses = 0;
  Hours period{0};                    // Over which releases were counted for the tests.
  std::optional<PoissonTests> tests;  // Unset while the history is too short.
};

// Describes the releases of the last 32 weeks, or the last 30 gaps if those reach further back.
// Returns nullopt until two releases lie apart in working time.
[[nodiscard]] std::optional<ReleaseFit> fit_releases(const Timeline& timeline);

}  // namespace regroup::estimator
