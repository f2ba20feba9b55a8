#include "daemon/advisor/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "estimator/fault_fit.hpp"
#include "policy/outlook.hpp"

namespace regroup {
namespace {

constexpr double z_of_80_percent = 1.2815516;

// These constants were tuned on the shared histories, for the narrowest range that keeps its
// coverage; see forecast_test.cpp. The variances are of the logarithm of the time to the next call.
constexpr double usual_climb = 0.86;
constexpr double fleeting_exponent = 0.25;
constexpr double trend_exponent = 0.75;
constexpr double variance_of_one_fault = 0.4;
constexpr double variance_of_drift = 0.04;  // Of the rate and the threshold, before the call comes.
constexpr double variance_of_bursts = 0.09;

// How fast the count will rise by `needed`, relative to the model's growth.
policy::Climb climb_of(const estimator::FaultFit& fit, double needed) {
  const double fit_error =
      std::log(fit.per_hour.high / fit.per_hour.low) / (2 * estimator::z_of_90_percent);
  const double variance = variance_of_one_fault / std::max(1.0, needed / fit.mean_weight) +
                          fit_error * fit_error + variance_of_drift +
                          variance_of_bursts * fit.unsteadiness;
  // The model's growth covers only lasting faults, but short-lived faults also count while open.
  const double with_fleeting = std::pow(fit.lasting_share, -fleeting_exponent);
  return {usual_climb * with_fleeting * std::pow(fit.trend, trend_exponent),
          std::exp(z_of_80_percent * std::sqrt(variance))};
}

std::optional<policy::NextCoordination> next_call(const Project& project, const Advice& advice) {
  const Threshold& threshold = *advice.threshold;
  const policy::Position& position = advice.position;
  policy::Model model = advice.fit.model;
  if (!threshold.plan) model.releases.reset();
  const auto threshold_at = [&](int release, Hours elapsed) {
    return threshold.plan ? threshold.plan->threshold(release, elapsed) * threshold.factor *
                                threshold.adjustment
                          : threshold.value();
  };
  const std::optional<estimator::FaultFit>& fit = advice.fit.fault_fit;
  if (!fit) return policy::next_coordination(model, position, threshold_at, project.any_time);

  // However close the count is to the threshold, reaching it takes a whole fault.
  const double needed = threshold.value() - position.faults;
  const double least = needed > 0 ? position.faults + fit->mean_weight : 0;
  return policy::next_coordination(
      model, position,
      [&](int release, Hours elapsed) { return std::max(threshold_at(release, elapsed), least); },
      project.any_time, climb_of(*fit, needed));
}

}  // namespace

std::optional<Forecast> forecast(const Project& project, const Advice& advice, Instant now) {
  if (advice.state.call || advice.threshold->rule == Threshold::Rule::last_release)
    return std::nullopt;
  const std::optional<policy::NextCoordination> next = next_call(project, advice);
  if (!next || Hours{next->hours.late} > 2600 * project.calendar.week()) return std::nullopt;
  const auto date = [&](double hours) {
    const Instant at = project.calendar.after(now, Hours{hours});
    return advice.state.cooldown ? std::max(at, advice.state.cooldown->until) : at;
  };
  const auto release = [&](double number) {
    return advice.fit.model.phases.empty() ? std::nullopt : std::optional(static_cast<int>(number));
  };
  return Forecast{release(next->release.likely), release(next->release.early),
                  release(next->release.late),   date(next->hours.likely),
                  date(next->hours.early),       date(next->hours.late)};
}

}  // namespace regroup
