#pragma once

#include <optional>

#include "estimator/compounding.hpp"
#include "estimator/timeline.hpp"

namespace regroup::estimator {

inline constexpr int least_faults_to_fit = 10;
inline constexpr int lasting_weeks = 4;

struct FaultFit {
  // What the policy should use: the growth of the faults that last.
  Estimate per_hour;
  Estimate beta;

  int faults = 0;  // The newest ones, from which all this was fitted.
  Hours exposure{0};
  double arrivals_per_hour = 0;
  double lasting_share = 1;  // Still open after lasting_weeks, unless a coordination steps in.
  CompoundingFit compounding;
};

// Fits the faults of the last 26 weeks, or the last ten if those reach further back.
// Returns nullopt for fewer than least_faults_to_fit.
[[nodiscard]] std::optional<FaultFit> fit_faults(const Timeline& timeline);

}  // namespace regroup::estimator
