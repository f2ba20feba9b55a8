#pragma once

#include <span>
#include <vector>

#include "estimator/timeline.hpp"

namespace regroup::estimator {

// The `recorded` coordinations that overlap the time of `faults`, merged with those that the
// faults themselves show: sweeps, in which most open faults were closed all at once. Imported
// history has no other record of a bug-fixing day. The result is in order and has no overlaps.
[[nodiscard]] std::vector<Coordination> with_sweeps(std::span<const FaultLife> faults,
                                                    std::span<const Coordination> recorded,
                                                    Hours day);

}  // namespace regroup::estimator
