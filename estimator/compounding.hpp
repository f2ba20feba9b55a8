#pragma once

#include <span>

#include "estimator/timeline.hpp"

namespace regroup::estimator {

inline constexpr int least_cycles_for_compounding = 3;

// The maximum-likelihood fit of arrivals at the rate a + βB, where B counts the faults opened
// since the last coordination and still open. The intervals are Wald's, cut off at zero.
struct CompoundingFit {
  Estimate per_hour;  // a
  Estimate beta;
  int cycles = 0;  // Stretches of development that began with a coordination.
  // In standard deviations, after allowing for bursts: the weaker of the likelihood ratio and of
  // the speeding up of arrivals within cycles, which a rising trend cannot fake. Zero with too
  // few cycles.
  double evidence = 0;

  // How far to believe β: not at all below a one-in-a-thousand result, then more and more, so
  // that no single fault switches it on.
  [[nodiscard]] double belief() const;
};

// `faults` is not empty, and `coordinations` is in order without overlaps.
[[nodiscard]] CompoundingFit fit_compounding(std::span<const FaultLife> faults,
                                             std::span<const Coordination> coordinations,
                                             Hours end);

}  // namespace regroup::estimator
