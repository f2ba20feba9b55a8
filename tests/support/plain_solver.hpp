#pragma once

#include <vector>

#include "policy/model.hpp"

namespace regroup {

struct PlainSolution {
  std::vector<double> thresholds;  // F_1 … F_(M−1)
  double cost = 0;
};

// The paper's recursion as printed, sharing no method with the product's solver: the whole cost to
// go on an even grid of `cells` counts, and each expectation by quadrature over `nodes` gaps.
// For one phase, β > 0, no carrying cost and no penalty.
[[nodiscard]] PlainSolution solve_plainly(const policy::Model& model, int cells, int nodes);

}  // namespace regroup
