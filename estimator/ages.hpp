#pragma once

#include <span>
#include <vector>

#include "estimator/timeline.hpp"

namespace regroup::estimator {

// S(u): the share of faults, by weight, that is still open at each age unless the team stops.
struct SurvivalCurve {
  Hours step{24};
  std::vector<double> shares{1};  // In the middle of each step. The last holds from then on.
};

// When to stop, going by the ages of the open faults. One of yesterday will probably be fixed
// anyway, and one of last month will not. It ignores releases and compounding.
//
// With faults arriving at the rate λ, stopping every T costs g(T) = (K + hλ∫₀ᵀ∫₀ᵘS)/T an hour,
// which is least at T*. A fault of age x counts as v(x), the mean of S(x + u)/S(x) for u up to
// T*/2, and the time to stop is when h·Σv reaches g(T*).
class AgeRule {
 public:
  // `fault_hours` is K/h: how long one fault may stay open for the price of a stop. All positive.
  AgeRule(const SurvivalCurve& survival, double arrivals_per_hour, double fault_hours);

  // The count at which h·Σv reaches `level` times g(T*), if faults that have yet to come are of the
  // usual ages. So the count meets it exactly when the rule says stop.
  [[nodiscard]] double threshold(std::span<const FaultLife> open, Hours now, double level) const;

 private:
  [[nodiscard]] double area_to(double steps) const;
  [[nodiscard]] double staying(double steps) const;

  SurvivalCurve survival_;
  std::vector<double> areas_;  // ∫S up to the start of each step, in steps.
  double cycle_ = 0;           // T*, in steps.
  double best_rate_ = 0;       // g(T*)/h
  double usual_staying_ = 1;   // The mean v of the faults that are open at T*.
};

}  // namespace regroup::estimator
