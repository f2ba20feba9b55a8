#pragma once

#include <vector>

#include "policy/thresholds.hpp"

namespace regroup::policy {

struct Chances {
  std::vector<double> of_coordinating;  // At each release after the position, up to the last.
  double coordinations = 0;             // Their sum.
  double faults_at_last = 0;            // Expected, before the last decision.
};

// Carries the distribution of the count forward under `policy`, which was solved from `from`.
// Refines its grid until the chances agree to 0.001 and their sum to 4e-4, or seconds are spent.
[[nodiscard]] Chances coordination_chances(const Model& model, const Policy& policy,
                                           const Position& from = {});

}  // namespace regroup::policy
