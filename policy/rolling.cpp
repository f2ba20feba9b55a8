// The threshold F solves w·Σₙ E max(F − B(Xₙ), 0) = K, where Xₙ is the sum of n gaps.
#include "policy/rolling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "policy/kernel.hpp"
#include "policy/no_answer.hpp"
#include "policy/root.hpp"

namespace regroup::policy {
namespace {

// Solves at_start·F + per_hour·∫(F − B(y))dy = target, over the ages y with B(y) < F.
double even_renewal_threshold(const FaultGrowth& growth, double at_start, double per_hour,
                              double target) {
  const auto excess = [&](double age) {
    const double threshold = growth.faults_at(age);
    const double area = age * threshold - growth.per_hour * phi_area(growth.beta, age);
    return at_start * threshold + per_hour * area - target;
  };
  // Compounding only shortens the age; nor does any count in reach lie beyond the second bound.
  const double longest =
      std::min(1.01 * std::sqrt(2 * target / (per_hour * growth.per_hour)), growth.age_of(1e12));
  return growth.faults_at(rising_root(excess, 0, longest));
}

// Sums the renewal series on a grid, node by node, until it reaches `target`.
double gridded_threshold(const FaultGrowth& growth, const GapDistribution& gaps, double target,
                         double step) {
  Kernel kernel(gaps, step);
  kernel.reach(1);
  const double leaving = 1 - kernel[0].node;
  std::vector<double> visits;  // The expected number of releases at each node.
  std::vector<double> nodes;   // The kernel's weights from the second on.
  double total_visits = 0;
  double total_faults = 0;
  for (std::size_t j = 0;; ++j) {
    const std::size_t cells = kernel.reach(j + 1);
    while (nodes.size() + 1 < cells) nodes.push_back(kernel[nodes.size() + 1].node);
    const double arriving =
        std::transform_reduce(nodes.begin(), nodes.end(), visits.rbegin(), j == 0 ? 1.0 : 0.0);
    visits.push_back(arriving / leaving);
    total_visits += visits[j];
    total_faults += visits[j] * growth.faults_at(static_cast<double>(j) * step);
    const double threshold = (target + total_faults) / total_visits;
    if (threshold <= growth.faults_at(static_cast<double>(j + 1) * step)) return threshold;
  }
}

double renewal_threshold(const FaultGrowth& growth, const GapDistribution& gaps, double target) {
  const double poisson = even_renewal_threshold(growth, 1, 1 / gaps.mean(), target);
  require_reachable(poisson);
  if (gaps.memoryless() || target == 0) return poisson;

  // Gaps shorter than a cell leave an error of first order in the step, which extrapolation
  // removes. Where the error is of second order, it at most doubles it.
  double step = growth.age_of(poisson) / 32;
  double coarse = gridded_threshold(growth, gaps, target, step);
  double estimate = 0;
  for (int halvings = 0; halvings < 9; ++halvings) {
    step /= 2;
    const double fine = gridded_threshold(growth, gaps, target, step);
    if (std::abs(fine - coarse) < 5e-5 * fine) return fine;
    const double previous = std::exchange(estimate, 2 * fine - coarse);
    if (std::abs(estimate - previous) < 1e-4 * fine) break;
    coarse = fine;
  }
  return estimate;
}

}  // namespace

RollingPolicy solve_rolling(const Model& model, const Position& at) {
  validate(model);
  require_waiting_cost(model);
  if (model.phases.empty()) throw NoAnswer("the release process is not known");
  const GapDistribution& gaps = *model.phases[model.phase_at(at.release, at.elapsed)].gaps;
  const GapGrowth gap = gap_growth(gaps, model.growth.beta);
  const int release = std::max(at.release, 1);
  const double waiting_cost = model.waiting_cost(release, gap);
  const double threshold =
      renewal_threshold(model.growth, gaps, model.coordination_cost(release) / waiting_cost);
  return {threshold, waiting_cost * threshold + model.new_fault_cost(release, gap)};
}

double continuous_threshold(const Model& model, int release) {
  validate(model);
  require_waiting_cost(model);
  release = std::max(release, 1);
  if (model.hourly_waiting_cost(release) == 0) {
    throw NoAnswer(
        "waiting costs something only at releases, and the release process is not known");
  }
  const double threshold = even_renewal_threshold(
      model.growth, 0, 1, model.coordination_cost(release) / model.hourly_waiting_cost(release));
  require_reachable(threshold);
  return threshold;
}

double rare_release_factor(const Model& model, int release, double rolling_threshold) {
  if (rolling_threshold == 0 || model.hourly_waiting_cost(std::max(release, 1)) == 0) return 1;
  return std::max(
      1.0, least_share_of_continuous * continuous_threshold(model, release) / rolling_threshold);
}

}  // namespace regroup::policy
