#include "daemon/advisor/recent_fit.hpp"

#include <algorithm>
#include <cmath>

namespace regroup {
namespace {

constexpr int least_faults_to_keep_fit = 500;  // A smaller fit is quick, and moves more.
constexpr double most_fit_drift = 0.25;

// The belief in compounding can jump with one fault, and the threshold with it.
bool may_compound(const estimator::CompoundingFit& fit) {
  return fit.cycles + 1 >= estimator::least_cycles_for_compounding && fit.beta.low > 0;
}

std::size_t coordination_edges(const estimator::Timeline& timeline) {
  const std::vector<estimator::Coordination>& all = timeline.coordinations;
  return 2 * all.size() - (!all.empty() && all.back().to == estimator::never ? 1 : 0);
}

}  // namespace

void RecentFit::keep(const Fit& fit, const estimator::Timeline& timeline) {
  fit_.reset();
  if (!fit.fault_fit || fit.fault_fit->faults < least_faults_to_keep_fit ||
      may_compound(fit.fault_fit->compounding))
    return;
  fit_ = fit;
  fitted_at_ = timeline.last_event;
  window_start_ = left_before_ = (timeline.faults.end() - fit.fault_fit->faults)->opened;
  coordination_edges_ = coordination_edges(timeline);
  drift_ = 0;
}

// In a life table, one fault moves the lasting share by at most its part of those at risk at its
// age.
void RecentFit::note_change(double weight, Hours age) {
  if (!fit_) return;
  const estimator::FaultFit& faults = *fit_->fault_fit;
  const auto day = static_cast<std::size_t>(std::max(0.0, age / faults.survival.step));
  drift_ += weight / faults.mean_weight / faults.at_risk[std::min(day, faults.at_risk.size() - 1)];
}

std::optional<double> RecentFit::leeway(const estimator::Timeline& timeline) {
  // A fit can jump when a coordination begins or ends, and with a new week's count of arrivals.
  if (!fit_ || coordination_edges(timeline) != coordination_edges_ ||
      std::floor(timeline.last_event / timeline.week) != std::floor(fitted_at_ / timeline.week))
    return std::nullopt;
  const Hours elapsed = std::chrono::abs(timeline.last_event - fitted_at_);
  auto leaving = std::partition_point(
      timeline.faults.begin(), timeline.faults.end(),
      [&](const estimator::FaultLife& fault) { return fault.opened < left_before_; });
  left_before_ = std::max(left_before_, window_start_ + elapsed);
  for (; leaving != timeline.faults.end() && leaving->opened < left_before_; ++leaving)
    note_change(leaving->weight, std::min(leaving->closed, timeline.last_event) - leaving->opened);

  // Time alone thins out the rate, and lets the trend fade.
  const estimator::FaultFit& faults = *fit_->fault_fit;
  const double drift = drift_ + elapsed / faults.exposure +
                       faults.unsteadiness * elapsed / (estimator::recent_weeks * timeline.week);
  if (drift > most_fit_drift) return std::nullopt;
  // A threshold goes with the square root of the rate, so this leaves a factor of two to spare.
  return std::exp(drift);
}

}  // namespace regroup
