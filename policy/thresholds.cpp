#include "policy/thresholds.hpp"

#include <algorithm>
#include <cmath>

#include "policy/backward_pass.hpp"
#include "policy/no_answer.hpp"

namespace regroup::policy {
namespace {

constexpr double threshold_tolerance = 3e-4;
constexpr double cost_tolerance = 2e-5;
constexpr double most_work_to_refine = 2e9;  // The next pass takes up to four times as much.
constexpr std::size_t most_cells = 1U << 16U;

double relative_gap(double a, double b) {
  return a == b ? 0 : std::abs(a - b) / std::max(std::abs(a), std::abs(b));
}

// The difference from the coarser pass bounds the error, as every term is at least first order.
void estimate_errors(const Policy& coarse, Policy& fine) {
  fine.cost_error = relative_gap(coarse.cost_going_on, fine.cost_going_on);
  for (std::size_t i = 0; i < fine.thresholds.size(); ++i) {
    fine.threshold_error =
        std::max(fine.threshold_error, relative_gap(coarse.thresholds[i], fine.thresholds[i]));
  }
}

void require_solvable(const Model& model, const Position& from) {
  validate(model);
  if (!model.releases || from.release >= *model.releases) {
    throw NoAnswer("no planned release lies ahead");
  }
  if (*model.releases > 1) require_waiting_cost(model);
}

}  // namespace

double Policy::threshold(int release, Hours /*elapsed*/) const {
  return thresholds[static_cast<std::size_t>(release - first_release)];
}

Policy solve_policy_on_grid(const Model& model, std::size_t cells) {
  require_solvable(model, {});
  return solve_by_release(model, {}, cells).policy;
}

Policy solve_policy(const Model& model, const Position& from) {
  require_solvable(model, from);
  std::size_t cells = 32;
  BackwardPass pass = solve_by_release(model, from, cells);
  do {
    cells *= 2;
    BackwardPass finer = solve_by_release(model, from, cells);
    estimate_errors(pass.policy, finer.policy);
    pass = std::move(finer);
  } while ((pass.policy.threshold_error > threshold_tolerance ||
            pass.policy.cost_error > cost_tolerance) &&
           pass.work < most_work_to_refine && cells < most_cells);
  if (from.release > 0) {
    pass.policy.cost_coordinating +=
        model.coordination_cost(from.release) + model.fix_cost(from.release) * from.faults;
  }
  return std::move(pass.policy);
}

}  // namespace regroup::policy
