#include "daemon/advisor/recent_plan.hpp"

#include <algorithm>
#include <cmath>

#include "policy/rolling.hpp"

namespace regroup {
namespace {

constexpr double error_ahead = 0.002;  // A plan's relative error at later releases.
constexpr double most_drift = 0.25;
constexpr double deepest_swing = 0.7;
constexpr double rough_estimate_share = 0.85;

double releases_in_a_cycle(const policy::Model& model, const policy::Position& at,
                           double threshold) {
  return model.growth.age_of(threshold) /
         model.phases[model.phase_at(at.release, at.elapsed)].gaps->mean();
}

}  // namespace

double RecentPlan::solve(const policy::Model& model, const policy::Position& position,
                         const Threshold& rolling) {
  plan_ = policy::solve_decision(model, position);
  model_ = model;
  position_ = position;
  rolling_ = rolling;
  return plan_->threshold(std::max(position.release, 1), position.elapsed) * rolling.factor;
}

bool RecentPlan::covers(const policy::Position& position) const {
  return plan_ && position.release <= plan_->last_release() && rolling_.plain > 0;
}

// The rolling threshold of the model that the plan was solved for. If only the price of a stop
// varies with the release, this threshold is proportional to the continuous threshold.
double RecentPlan::rolling_then(const policy::Position& position) const {
  if (model_.phases.size() > 1 || model_.costs.fix_growth > 0)
    return policy::solve_rolling(model_, position).threshold;
  return rolling_.plain * policy::continuous_threshold(model_, position.release) /
         policy::continuous_threshold(model_, position_.release);
}

// Thresholds oscillate with the number of cycles left. If a fit's cycle differs by the share
// `drift`, the oscillation shifts by about that share of the remaining releases. Returns the lowest
// threshold within that shift.
double RecentPlan::lowest_within(const policy::Position& position, double drift) const {
  const int release = std::max(position.release, 1);
  const int shift = static_cast<int>(1.5 * drift * (*model_.releases - release));
  const int last = std::min({release + shift, plan_->last_release(), *model_.releases - 1});
  double lowest = plan_->threshold(release, position.elapsed);
  for (int other = std::max(release - shift, plan_->first_release); other <= last; ++other)
    lowest = std::min(lowest, plan_->threshold(other, position.elapsed));
  // If the shift reaches before the plan's start, extrapolate a rising threshold backwards.
  const int first = plan_->first_release;
  if (release - shift >= first || first >= last) return lowest;
  const double start = plan_->threshold(first, position.elapsed);
  const double rise = plan_->threshold(first + 1, position.elapsed) - start;
  return std::min(lowest,
                  std::max(start - rise * (first - (release - shift)), deepest_swing * start));
}

std::optional<RecentPlan::RoughEstimate> RecentPlan::rough_estimate(
    const policy::Model& model, const policy::Position& position) const {
  if (!covers(position) || model.hourly_waiting_cost(1) <= 0 || model_.hourly_waiting_cost(1) <= 0)
    return std::nullopt;
  const double now = policy::continuous_threshold(model, position.release);
  const double scale = now / policy::continuous_threshold(model_, position.release);
  if (std::abs(scale - 1) > most_drift) return std::nullopt;
  return RoughEstimate{
      rolling_.value() * now / policy::continuous_threshold(model_, position_.release),
      rough_estimate_share * std::min(scale, 1.0) *
          lowest_within(position, 0.05 + std::abs(scale - 1))};
}

std::optional<RecentPlan::Estimate> RecentPlan::estimate(const policy::Model& model,
                                                         const policy::Position& position,
                                                         const Threshold& rolling) const {
  if (!covers(position)) return std::nullopt;
  const double then = rolling_then(position);
  const double drift = std::abs(releases_in_a_cycle(model, position, rolling.plain) /
                                    releases_in_a_cycle(model_, position, then) -
                                1);
  if (drift > most_drift) return std::nullopt;
  const double scale = rolling.value() / then;
  return Estimate{scale * plan_->threshold(std::max(position.release, 1), position.elapsed),
                  scale * lowest_within(position, drift) * (1 - drift - error_ahead)};
}

}  // namespace regroup
