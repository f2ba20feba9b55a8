#include "policy/thresholds.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "policy/backward_pass.hpp"
#include "policy/horizon.hpp"
#include "policy/no_answer.hpp"
#include "policy/rolling.hpp"
#include "policy/time_grid.hpp"

namespace regroup::policy {
namespace {

constexpr double usual_threshold_tolerance = 3e-4;
constexpr std::size_t first_cells = 32;
constexpr std::size_t most_cells = 1U << 16U;

// Refining stops once a pass has taken `most_work`: the next would take four times as much, or
// eight times with rows of time.
struct Effort {
  std::size_t cells;  // Of the first pass.
  double cost_tolerance;
  double most_work;
  double threshold_tolerance = usual_threshold_tolerance;
};
constexpr Effort plan_by_release{first_cells, 2e-5, 2e9};
constexpr Effort plan_by_time{first_cells, 2e-5, 9e8};
constexpr Effort decision_by_release{first_cells, 1e-4, 3e8};
constexpr Effort decision_by_time{50, 1e-4, 3e8};

double relative_gap(double a, double b) {
  return a == b ? 0 : std::abs(a - b) / std::max(std::abs(a), std::abs(b));
}

// The difference from the coarser pass bounds the error, as every term is at least first order.
void estimate_errors_by_release(const Policy& coarse, Policy& fine) {
  fine.cost_error = relative_gap(coarse.cost_going_on, fine.cost_going_on);
  for (std::size_t i = 0; i < coarse.thresholds.size(); ++i) {
    fine.threshold_error =
        std::max(fine.threshold_error, relative_gap(coarse.thresholds[i], fine.thresholds[i]));
  }
}

// This pass is of second order, so the error is a third of the difference. It is taken over the
// times at which each release can plausibly come: four standard deviations around its mean.
void estimate_errors_by_time(const Model& model, const Position& from, const Policy& coarse,
                             Policy& fine) {
  fine.cost_error = relative_gap(coarse.cost_going_on, fine.cost_going_on) / 3;
  const std::vector<Hours> path = mean_path(model, from);
  double variance = 0;
  for (int release = from.release; release < *model.releases; ++release) {
    const Hours mean = path[release - from.release];
    const Hours reach{4 * std::sqrt(std::max(variance, 0.0)) + coarse.time_step.count()};
    for (std::size_t row = 0; release > 0 && row < coarse.times; ++row) {
      const Hours at = coarse.time_origin + static_cast<double>(row) * coarse.time_step;
      if (at > mean + reach || (at < mean - reach && row + 1 < coarse.times)) continue;
      fine.threshold_error =
          std::max(fine.threshold_error,
                   relative_gap(coarse.threshold(release, at), fine.threshold(release, at)) / 3);
    }
    const GapDistribution& gaps = *model.phases[model.phase_at(release, mean)].gaps;
    variance += 2 * gaps.growth_area(0) - gaps.mean() * gaps.mean();
  }
}

template <typename Solve, typename EstimateErrors>
Policy refine(const Solve& solve, const EstimateErrors& estimate_errors, const Effort& effort) {
  std::size_t cells = effort.cells;
  BackwardPass pass = solve(cells);
  do {
    cells *= 2;
    BackwardPass finer = solve(cells);
    estimate_errors(pass.policy, finer.policy);
    pass = std::move(finer);
  } while ((pass.policy.threshold_error > effort.threshold_tolerance ||
            pass.policy.cost_error > effort.cost_tolerance) &&
           pass.work < effort.most_work && cells < most_cells);
  return std::move(pass.policy);
}

// The hours that first_cells time steps cover: about the age of a threshold, or more where the
// table of all releases and times would grow too large.
double time_scale(const Model& model, const Position& from) {
  const double threshold = solve_rolling(model, from).threshold;
  const double mean_gap = model.phases[model.phase_at(from.release, from.elapsed)].gaps->mean();
  const double age = std::max(model.growth.age_of(threshold), mean_gap / 4);
  const double most_rows = std::max(8.0, 3e5 / (*model.releases - from.release));
  return std::max(age, first_cells * TimeGrid::span(model, from) / most_rows);
}

void require_solvable(const Model& model, const Position& from) {
  validate(model);
  if (!model.releases || from.release >= *model.releases) {
    throw NoAnswer("no planned release lies ahead");
  }
  if (*model.releases > 1) require_waiting_cost(model);
}

bool depends_on_time(const Model& model, const Position& from) {
  return !model.phases.empty() && TimeGrid::span(model, from) > 0 &&
         *model.releases > from.release + 1;
}

void add_cost_of_stopping(const Model& model, const Position& from, Policy& policy) {
  if (from.release == 0) return;
  policy.cost_coordinating +=
      model.coordination_cost(from.release) + model.fix_cost(from.release) * from.faults;
}

Policy refine_plan(const Model& model, const Position& from, double threshold_tolerance) {
  require_solvable(model, from);
  const bool timed = depends_on_time(model, from);
  Effort effort = timed ? plan_by_time : plan_by_release;
  effort.threshold_tolerance = threshold_tolerance;
  const auto by_release = [&](std::size_t cells) { return solve_by_release(model, from, cells); };
  const double scale = timed ? time_scale(model, from) : 0;
  const auto by_time = [&](std::size_t cells) {
    return solve_by_time(model, from, scale / static_cast<double>(cells), cells);
  };
  const auto errors_by_time = [&](const Policy& coarse, Policy& fine) {
    estimate_errors_by_time(model, from, coarse, fine);
  };
  Policy policy = timed ? refine(by_time, errors_by_time, effort)
                        : refine(by_release, estimate_errors_by_release, effort);
  add_cost_of_stopping(model, from, policy);
  return policy;
}

Policy refine_decision(const Model& model, const Position& from) {
  const bool timed = depends_on_time(model, from);
  const auto estimate_errors = [&](const Policy& coarse, Policy& fine) {
    const double order = timed ? 3 : 1;
    fine.cost_error = relative_gap(coarse.cost_going_on, fine.cost_going_on) / order;
    // Two grids can agree on one threshold by chance, but hardly on its neighbours too.
    const int neighbours = timed ? 0 : 20;
    for (int release = fine.first_release; release <= fine.first_release + neighbours; ++release) {
      fine.threshold_error =
          std::max(fine.threshold_error, relative_gap(coarse.threshold(release, from.elapsed),
                                                      fine.threshold(release, from.elapsed)) /
                                             order);
    }
  };
  if (!timed) {
    return refine([&](std::size_t cells) { return solve_by_release(model, from, cells); },
                  estimate_errors, decision_by_release);
  }
  const double scale = time_scale(model, from);
  const std::vector<TimeWindow> windows = plausible_times(model, from, scale / first_cells);
  const auto by_time = [&](std::size_t cells) {
    return solve_by_time(model, from, scale / static_cast<double>(cells), cells, windows);
  };
  return refine(by_time, estimate_errors, decision_by_time);
}

}  // namespace

double Policy::threshold(int release, Hours elapsed) const {
  const double* row =
      &thresholds[static_cast<std::size_t>(std::min(release, last_release()) - first_release) *
                  times];
  const auto last = static_cast<double>(times - 1);
  if (times == 1 || elapsed >= time_origin + last * time_step) return row[times - 1];
  // Only the rows on the same side of every change of phase may be interpolated.
  double lowest = 0;
  double highest = last;
  for (const Hours change : phase_starts) {
    const double first_after = std::min(last, std::ceil((change - time_origin) / time_step));
    if (change <= elapsed) lowest = std::max(lowest, first_after);
    if (change > elapsed) highest = std::min(highest, first_after - 1);
  }
  if (highest <= lowest) return row[static_cast<std::size_t>(lowest)];
  const double position = std::max(0.0, (elapsed - time_origin) / time_step);
  const double below = std::clamp(std::floor(position), lowest, highest - 1);
  const auto index = static_cast<std::size_t>(below);
  return std::max(0.0, std::lerp(row[index], row[index + 1], position - below));
}

Policy solve_policy_on_grid(const Model& model, std::size_t cells) {
  require_solvable(model, {});
  return solve_by_release(model, {}, cells).policy;
}

Policy solve_policy(const Model& model, const Position& from) {
  return refine_plan(model, from, usual_threshold_tolerance);
}

double solve_cost(const Model& model) {
  return refine_plan(model, {}, std::numeric_limits<double>::infinity()).cost_going_on;
}

Policy solve_decision(const Model& model, const Position& from) {
  require_solvable(model, from);
  std::optional<Horizon> horizon;
  if (!model.phases.empty()) horizon = find_horizon(model, from);
  Model nearer = model;
  if (horizon) nearer.releases = horizon->last_release;
  Policy policy = refine_decision(nearer, from);
  add_cost_of_stopping(model, from, policy);
  if (!horizon) return policy;
  policy.thresholds.resize(policy.times * (horizon->holds_through + 1 - policy.first_release));
  const double beyond = cost_beyond(model, from, horizon->last_release);
  policy.cost_going_on += beyond;
  policy.cost_coordinating += beyond;
  return policy;
}

}  // namespace regroup::policy
