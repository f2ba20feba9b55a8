#pragma once

#include <optional>
#include <vector>

#include "policy/model.hpp"

namespace regroup::policy {

inline constexpr int largest_team = 1000;

struct TeamOption {
  int size = 0;
  Hours mean_gap{0};
  double coordination_effort = 0;  // Z_0, in person-hours.
  Hours duration{0};
};

// A way to meet a deadline by leaving faults unfixed.
struct Compromise {
  int size = 0;
  int last_coordination = 0;  // The release; 0 for none at all.
  double shipped_faults = 0;  // Expected.
};

struct StaffingPlan {
  // By size: each up to 40, then a ladder while it helps. A size whose gaps are so long that the
  // model has no answer is left out.
  std::vector<TeamOption> options;
  std::optional<int> smallest_team;
  std::optional<Compromise> compromise;  // Where no size serves: the one with the fewest faults.
};

// The paper's §3.6 and §5. `effort` is the person-hours of development, which set the mean gap to
// effort/(M·S). Compounding grows with the team; a steady rate of faults does not. Every fault is
// fixed in the end, whatever the penalty. Throws NoAnswer.
[[nodiscard]] StaffingPlan plan_staffing(const Model& model, Hours effort, Hours deadline);

}  // namespace regroup::policy
