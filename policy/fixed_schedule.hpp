#pragma once

#include <vector>

#include "policy/model.hpp"

namespace regroup::policy {

struct FixedSchedule {
  std::vector<int> releases;  // At which to coordinate, in order.
  double expected_cost = 0;
};

// The best rule that never looks at the count (the paper's Appendix C), for a model that
// solve_policy accepts. Exact, unless the gaps depend on elapsed time.
[[nodiscard]] FixedSchedule best_fixed_schedule(const Model& model);

}  // namespace regroup::policy
