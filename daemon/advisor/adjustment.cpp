#include "daemon/advisor/adjustment.hpp"

#include <algorithm>
#include <cmath>

#include "policy/rolling.hpp"

namespace regroup {
namespace {

// Bursts carry the count past any threshold, so it pays to stop a little early.
constexpr double level_in_bursts = 0.85;

// K/h, the cost of a stop over the hourly cost of an open fault. Unset if stopping or waiting is
// free, since the faults' ages then do not matter.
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
  // For steady arrivals the model is right as it is.
  if (!fault_hours || rolling <= 0 || fit.fault_fit->unsteadiness == 0) return {};
  const estimator::FaultFit& faults = *fit.fault_fit;
  // If release timing or growing fix costs shape the threshold, keep its ratio to √(2Ka/h).
  const double lasting = faults.arrivals_per_hour * faults.mean_weight * faults.lasting_share;
  const bool plain = any_time && fit.model.costs.fix_growth == 0 && fit.model.growth.beta == 0;
  const double level = plain ? level_in_bursts : rolling / std::sqrt(2 * *fault_hours * lasting);
  const double steady = by_ages(faults, open, *fault_hours, 1, level);
  const double trending = by_ages(faults, open, *fault_hours, faults.trend, level);
  // If open faults cause more faults, their number explains the recent rate and old faults still do
  // harm. So weaken the adjustment by the belief that faults compound.
  const double doubt = 1 - faults.compounding.belief();
  return {.trend = std::pow(trending / steady, doubt),
          .ages = std::pow(steady / rolling, doubt * faults.unsteadiness)};
}

bool has_cost_a_stop(const Fit& fit, const OpenFaults& open, int release) {
  const std::optional<double> price = fault_hours_of(fit, release);
  double fault_hours = 0;
  for (const estimator::FaultLife& fault : open.faults)
    fault_hours += fault.weight * (open.now - fault.opened).count();
  return price && fault_hours >= *price;
}

double sprint_allowance(const Project& project, const policy::FaultGrowth& growth,
                        double threshold) {
  if (!project.sprints || growth.per_hour <= 0) return 0;
  const double half_sprint = (project.calendar.week() * project.sprints->every.count() / 2).count();
  const double earlier = growth.faults_at(std::max(0.0, growth.age_of(threshold) - half_sprint));
  return std::min(threshold - earlier, threshold / 2);
}

std::optional<double> least_threshold(const Fit& fit, const OpenFaults& open, int release) {
  const policy::Model& model = fit.model;
  release = std::max(release, 1);
  if (model.growth.beta > 0 || model.hourly_waiting_cost(release) <= 0) return std::nullopt;
  // The adjusted threshold rises with the model's threshold, which is never below `least`.
  const double least =
      policy::least_share_of_continuous * policy::continuous_threshold(model, release);
  const Adjustment by = adjustment_for(fit, open, release, least, true);
  return 0.999 * least * by.trend * by.ages;
}

}  // namespace regroup
