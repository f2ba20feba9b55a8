#pragma once

#include <cstddef>
#include <span>

#include "policy/model.hpp"
#include "policy/thresholds.hpp"
#include "policy/time_grid.hpp"

namespace regroup::policy {

// The dynamic program solved once, on one grid.
struct BackwardPass {
  Policy policy;
  double work = 0;  // Roughly the multiplications that it took.
};

// For gaps that do not depend on elapsed time. Each release gets its own grid, of about `cells`
// cells below its threshold, because thresholds can differ a thousandfold within one project.
[[nodiscard]] BackwardPass solve_by_release(const Model& model, const Position& from,
                                            std::size_t cells);

// For gaps that depend on elapsed time, on rows `step` hours apart. Ages have the same step, or a
// multiple where a threshold would need far more than `cells` of them. With `windows`, from
// plausible_times, each release is solved only within its own, whose edges stand for the rest.
[[nodiscard]] BackwardPass solve_by_time(const Model& model, const Position& from, double step,
                                         std::size_t cells,
                                         std::span<const TimeWindow> windows = {});

// The expected cost of not coordinating at `from`, given Z and H there.
[[nodiscard]] inline double cost_going_on(const Model& model, const Position& from,
                                          const GapGrowth& gap, double cost_when_clean,
                                          double saving_lost) {
  const double each = model.fix_cost(from.release + 1) * gap.q + model.costs.carry_per_hour * gap.p;
  return cost_when_clean + each * from.faults + saving_lost;
}

}  // namespace regroup::policy
