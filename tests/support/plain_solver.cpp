#include "tests/support/plain_solver.hpp"

#include <algorithm>
#include <cmath>

namespace regroup {

PlainSolution solve_plainly(const policy::Model& model, int cells, int nodes) {
  const policy::GapDistribution& gaps = *model.phases.front().gaps;
  const double reach = std::min(gaps.longest(), 14 * gaps.mean());
  std::vector<std::pair<double, double>> growths;  // Probability, and e^{βT}.
  for (int node = 0; node < nodes; ++node) {
    const policy::PartialMoments from = gaps.up_to(reach * node / nodes);
    const policy::PartialMoments to =
        gaps.up_to(node + 1 == nodes ? gaps.longest() : reach * (node + 1) / nodes);
    const double mass = to.mass - from.mass;
    if (mass > 1e-14)
      growths.emplace_back(mass, std::exp(model.growth.beta * (to.first - from.first) / mass));
  }
  const int last = *model.releases;
  const double scale = model.growth.per_hour / model.growth.beta;
  const double step = 1.05 * model.coordination_cost(last) /
                      (model.costs.fix * model.growth.beta * gaps.mean()) / cells;

  std::vector<double> best(cells + 1);
  std::vector<double> going_on(cells + 1);
  for (int i = 0; i <= cells; ++i)
    best[i] = model.coordination_cost(last) + model.fix_cost(last) * i * step;
  PlainSolution solution{std::vector<double>(last - 1)};
  for (int release = last - 1;; --release) {
    for (int i = 0; i <= cells; ++i) {
      going_on[i] = 0;
      for (const auto& [mass, growth] : growths) {
        const double place = ((i * step + scale) * growth - scale) / step;
        const int cell = std::min(static_cast<int>(place), cells - 1);
        going_on[i] += mass * (best[cell] + (place - cell) * (best[cell + 1] - best[cell]));
      }
    }
    if (release == 0) break;
    double before = 0;
    for (int i = 0; i <= cells; ++i) {
      const double stopping =
          model.coordination_cost(release) + model.fix_cost(release) * i * step + going_on[0];
      const double excess = going_on[i] - stopping;
      if (before < 0 && excess >= 0)
        solution.thresholds[release - 1] = (i - excess / (excess - before)) * step;
      before = excess;
      best[i] = std::min(going_on[i], stopping);
    }
  }
  solution.cost = going_on[0];
  return solution;
}

}  // namespace regroup
