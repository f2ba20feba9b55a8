#include "daemon/advisor/adjustment.hpp"

#include <algorithm>
#include <cmath>

#include "policy/rolling.hpp"

namespace regroup {
namespace {

// Bursts carry the count past any threshold, so it pays to stop a little early.
constexpr double level_in_bursts = 0.85;

// K/h. Unset where the ages say nothing, since stopping or waiting is free.
std::optional<double> fault_hours_of(const Fit& fit, int release) {
  const double stop = fit.model.coordination_cost(std::max(release, 1));
  const double carry = fit.model.costs.carry_per_hour;
  if (!fit.fault_fit || stop <= 0 || carry <= 0) return std::nullopt;
  return stop / carry;
}

double by_ages(const estimator::FaultFit& faults, const OpenFaults& open, double fault_hours,
               double trend, double level) {
  const double arrivals = faults.arrivals_per_hour * faults.mean_weight * trend;
  return estimator::AgeRule(faults.survival, arrivals, fault_hours)
      .threshold(open.faults, open.now, level);
}

}  // namespace

Adjustment adjustment_for(const Fit& fit, const OpenFaults& open, int release, double rolling,
                          bool any_time) {
  const std::optional<double> fault_hours = fault_hours_of(fit, release);
  if (!fault_hours || rolling <= 0) return {};
  const estimator::FaultFit& faults = *fit.fault_fit;
  // What the model makes of releases and of fixes that grow dearer, as a share of √(2Ka/h).
  const double lasting = faults.arrivals_per_hour * faults.mean_weight * faults.lasting_share;
  double level = rolling / std::sqrt(2 * *fault_hours * lasting);
  if (any_time && fit.model.costs.fix_growth == 0 && fit.model.growth.beta == 0)
    level = std::lerp(level, level_in_bursts, faults.unsteadiness);
  const double steady = by_ages(faults, open, *fault_hours, 1, level);
  const double trending = by_ages(faults, open, *fault_hours, faults.trend, level);
  // Where faults breed, their number explains the recent rate, and no age makes one harmless.
  const double doubt = 1 - faults.compounding.belief();
  return {.trend = std::pow(trending / steady, doubt), .ages = std::pow(steady / rolling, doubt)};
}

std::optional<double> least_threshold(const Fit& fit, const OpenFaults& open, int release) {
  const policy::Model& model = fit.model;
  release = std::max(release, 1);
  if (model.growth.beta > 0 || model.hourly_waiting_cost(release) <= 0) return std::nullopt;
  const std::optional<double> fault_hours = fault_hours_of(fit, release);
  if (!fault_hours)
    return policy::least_share_of_continuous * policy::continuous_threshold(model, release);
  if (fit.fault_fit->compounding.belief() > 0) return std::nullopt;
  const double level = model.costs.fix_growth > 0
                           ? policy::least_share_of_continuous
                           : std::lerp(policy::least_share_of_continuous, level_in_bursts,
                                       fit.fault_fit->unsteadiness);
  return 0.999 * by_ages(*fit.fault_fit, open, *fault_hours, fit.fault_fit->trend, level);
}

}  // namespace regroup
