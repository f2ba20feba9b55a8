#pragma once

#include <optional>
#include <span>

#include "daemon/advisor/fit.hpp"
#include "daemon/advisor/threshold.hpp"

// Where fault growth is fitted, the model's threshold follows the recent trend and the ages of the
// open faults. Where it is given, the threshold stays the paper's.
namespace regroup {

// The counted faults, on the timeline's clock.
struct OpenFaults {
  std::span<const estimator::FaultLife> faults;
  Hours now;
};

// `rolling` is the model's threshold as if the project had no last release.
[[nodiscard]] Adjustment adjustment_for(const Fit& fit, const OpenFaults& open, int release,
                                        double rolling, bool any_time);

// What no adjusted threshold lies below, for a rolling project that can stop at any time. It needs
// no release process. Returns nullopt where there is no such bound.
[[nodiscard]] std::optional<double> least_threshold(const Fit& fit, const OpenFaults& open,
                                                    int release);

}  // namespace regroup
