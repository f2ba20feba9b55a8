#pragma once

#include <optional>
#include <span>

#include "daemon/advisor/fit.hpp"
#include "daemon/advisor/threshold.hpp"

// Fitted fault growth adjusts the model's threshold for the recent trend and the ages of the open
// faults. Configured fault growth leaves the threshold as the paper defines it.
namespace regroup {

// The counted faults, on the timeline's clock.
struct OpenFaults {
  std::span<const estimator::FaultLife> faults;
  Hours now;
};

// `rolling` is the model's threshold as if the project had no last release.
[[nodiscard]] Adjustment adjustment_for(const Fit& fit, const OpenFaults& open, int release,
                                        double rolling, bool any_time);

// Whether carrying the open faults has by now cost as much as a stop would.
[[nodiscard]] bool has_cost_a_stop(const Fit& fit, const OpenFaults& open, int release);

// A team that stops only at plannings is half a sprint late on average. So its threshold is lower
// by the faults that pile up in that time, but by half at most. Zero for a project without sprints.
[[nodiscard]] double sprint_allowance(const Project& project, const policy::FaultGrowth& growth,
                                      double threshold);

// A lower bound on the adjusted threshold, for a rolling project that can stop at any time. The fit
// needs no release process. Returns nullopt if there is no such bound.
[[nodiscard]] std::optional<double> least_threshold(const Fit& fit, const OpenFaults& open,
                                                    int release);

}  // namespace regroup
