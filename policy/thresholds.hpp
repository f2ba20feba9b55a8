#pragma once

#include <cstddef>
#include <vector>

#include "policy/model.hpp"

namespace regroup::policy {

// The optimal rule for the rest of a project with a last release, and what it costs.
struct Policy {
  int first_release = 1;
  // One entry for each release from first_release to M; where the gaps depend on elapsed time,
  // `times` entries for each, `time_step` apart, the last of which holds from then on.
  std::vector<double> thresholds;
  std::size_t times = 1;
  Hours time_origin{0};
  Hours time_step{0};
  std::vector<Hours> phase_starts;  // A threshold may jump at these times.

  // Expected person-hours from the position to the end, following the rule from the next release.
  double cost_going_on = 0;      // From the start of a project, this is Z_0.
  double cost_coordinating = 0;  // If the team coordinates at the position.
  double threshold_error = 0;    // Estimated, relative, and the largest over all releases.
  double cost_error = 0;

  [[nodiscard]] int last_release() const {
    return first_release + static_cast<int>(thresholds.size() / times) - 1;
  }
  // F_m(t), from first_release on. The last one stands for those after it.
  [[nodiscard]] double threshold(int release, Hours elapsed = {}) const;
};

// Solves the dynamic program from the last release back to `from`, which must lie before it.
// Refines its grid until thresholds agree to 3e-4 and costs to 2e-5, or some seconds of work are
// spent; the errors in the result say what was reached. Throws NoAnswer. Safe from any thread.
[[nodiscard]] Policy solve_policy(const Model& model, const Position& from = {});

// The same for a decision, many times faster: only the threshold at `from` is held to 3e-4, and the
// later ones serve a forecast or a chart. Where M lies beyond the horizon, the result ends before
// it, and its costs take the rest of the project at the rolling rate.
[[nodiscard]] Policy solve_decision(const Model& model, const Position& from);

// The expected cost of the whole project, to 2e-5 as in solve_policy. It is several times faster,
// since the cost settles on a coarser grid than the thresholds do.
[[nodiscard]] double solve_cost(const Model& model);

// One pass of solve_policy, with about `cells` grid cells below each threshold. For measuring it.
[[nodiscard]] Policy solve_policy_on_grid(const Model& model, std::size_t cells);

}  // namespace regroup::policy
