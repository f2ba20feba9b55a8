#include "daemon/advisor/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "daemon/advisor/adjustment.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "estimator/fault_fit.hpp"
#include "policy/outlook.hpp"

namespace regroup {
namespace {

constexpr double z_of_80_percent = 1.2815516;

// These constants were chosen on seven real histories and scored on six others; docs/model.md names
// them. Each term is a part of the logarithm of the count's pace, or of that logarithm's variance.
constexpr double trend_exponent = 1.5;
constexpr double speedup_at_threshold = 0.6;
constexpr double slowdown_per_fit_error = 2.5;
constexpr double variance_per_fit_variance = 4;

// How fast the count will rise from `faults` to `threshold`, relative to the model's growth.
policy::Climb climb_of(const estimator::FaultFit& fit, double faults, double threshold) {
  // The error is large where faults are few or come in bursts. Such a project's rate also wanders
  // most, and a lull delays its call by more than a burst brings the call forward.
  const double fit_error =
      std::log(fit.per_hour.high / fit.per_hour.low) / (2 * estimator::z_of_90_percent);
  // Near the threshold, a few short-lived faults are enough, and the model's growth omits those.
  const double share_reached = faults < threshold ? faults / threshold : 1;
  const double pace = trend_exponent * std::log(fit.trend) + speedup_at_threshold * share_reached -
                      slowdown_per_fit_error * fit_error;
  const double faults_to_come = std::max(1.0, (threshold - faults) / fit.mean_weight);
  const double variance =
      fit.weight_dispersion / faults_to_come + variance_per_fit_variance * fit_error * fit_error;
  return {std::exp(pace), std::exp(z_of_80_percent * std::sqrt(variance))};
}

std::optional<policy::NextCoordination> next_call(const Project& project, const Advice& advice) {
  const Threshold& threshold = *advice.threshold;
  const policy::Position& position = advice.position;
  policy::Model model = advice.fit.model;
  if (!threshold.plan) model.releases.reset();
  const auto threshold_at = [&](int release, Hours elapsed) {
    if (!threshold.plan) return threshold.value();
    const double planned =
        threshold.plan->threshold(release, elapsed) * threshold.factor * threshold.adjustment;
    return planned - sprint_allowance(project, model.growth, planned);
  };
  const std::optional<estimator::FaultFit>& fit = advice.fit.fault_fit;
  if (!fit) return policy::next_coordination(model, position, threshold_at, project.any_time);

  // However close the count is to the threshold, reaching it takes a whole fault.
  const double needed = threshold.value() - position.faults;
  const double least = needed > 0 ? position.faults + fit->mean_weight : 0;
  return policy::next_coordination(
      model, position,
      [&](int release, Hours elapsed) { return std::max(threshold_at(release, elapsed), least); },
      project.any_time, climb_of(*fit, position.faults, threshold.value()));
}

}  // namespace

std::optional<Forecast> forecast(const Project& project, const Advice& advice, Instant now) {
  if (advice.state.call || advice.data_is_old || !advice.threshold ||
      advice.threshold->rule == Threshold::Rule::last_release)
    return std::nullopt;
  const std::optional<policy::NextCoordination> next = next_call(project, advice);
  if (!next || Hours{next->hours.late} > 2600 * project.calendar.week()) return std::nullopt;
  // The final call waits for no planning and no snooze.
  const bool is_final = advice.threshold->plan && next->release.likely >= advice.fit.model.releases;
  const auto date = [&](double hours) {
    const Instant at = project.calendar.after(now, Hours{hours});
    return is_final ? at : first_chance_to_call(project, advice.state, at);
  };
  // The range takes in a planning only if it covers half of the sprint before that planning.
  const double half_sprint =
      project.sprints && !is_final
          ? (project.calendar.week() * project.sprints->every.count() / 2).count()
          : 0;
  Forecast found{.at = date(next->hours.likely),
                 .earliest = date(std::min(next->hours.early + half_sprint, next->hours.likely)),
                 .latest = date(std::max(next->hours.late - half_sprint, next->hours.likely))};
  const bool is_moved =
      !is_final && (project.sprints || advice.state.snoozed_until >
                                           project.calendar.after(now, Hours{next->hours.early}));
  if (!is_moved && !advice.fit.model.phases.empty()) {
    found.release = static_cast<int>(next->release.likely);
    found.earliest_release = static_cast<int>(next->release.early);
    found.latest_release = static_cast<int>(next->release.late);
  }
  return found;
}

}  // namespace regroup
