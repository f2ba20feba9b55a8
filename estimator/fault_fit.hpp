#pragma once

#include <optional>

#include "estimator/ages.hpp"
#include "estimator/compounding.hpp"
#include "estimator/timeline.hpp"

namespace regroup::estimator {

inline constexpr int least_faults_to_fit = 10;
inline constexpr int lasting_weeks = 4;
inline constexpr int recent_weeks = 4;  // The trend is taken over these.

struct FaultFit {
  // What the policy should use: the growth of the faults that last, by weight.
  Estimate per_hour;
  Estimate beta;

  int faults = 0;  // The newest ones, from which all this was fitted.
  Hours exposure{0};
  double arrivals_per_hour = 0;
  double lasting_share = 1;  // Still open after lasting_weeks, unless a coordination steps in.
  CompoundingFit compounding;
  double mean_weight = 1;
  SurvivalCurve survival;
  // How many faults of the mean weight were seen to outlive each day of age, up to lasting_weeks.
  std::vector<double> at_risk;
  // From 0, where the last two years' arrivals vary no more than chance does, to 1.
  double unsteadiness = 0;
  double trend = 1;  // The rate to expect now, over arrivals_per_hour.
  // How many times as much a sum of weights varies as it would if all faults weighed the same.
  double weight_dispersion = 1;
};

// Fits the faults of the last 26 weeks, or the last ten if those reach further back.
// Returns nullopt for fewer than least_faults_to_fit.
[[nodiscard]] std::optional<FaultFit> fit_faults(const Timeline& timeline);

}  // namespace regroup::estimator
