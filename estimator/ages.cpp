#include "estimator/ages.hpp"

#include <algorithm>
#include <cmath>

namespace regroup::estimator {

AgeRule::AgeRule(const SurvivalCurve& survival, double arrivals_per_hour, double fault_hours)
    : survival_(survival), areas_{0} {
  // g is least where λ∫₀ᵀ u·S(u) du = K/h. S is constant within a step, so that is solved exactly.
  const double step = survival.step.count();
  double wanted = fault_hours / (arrivals_per_hour * step * step);
  for (std::size_t i = 0; i < survival.shares.size(); ++i) {
    const double share = survival.shares[i];
    const auto from = static_cast<double>(i);
    if (cycle_ == 0 && (wanted <= share * (from + 0.5) || i + 1 == survival.shares.size()))
      cycle_ = std::sqrt(from * from + 2 * wanted / share);
    wanted -= share * (from + 0.5);
    areas_.push_back(areas_.back() + share);
  }
  best_rate_ = arrivals_per_hour * step * area_to(cycle_);

  constexpr int samples = 32;
  double open = 0;
  double counted = 0;
  for (int i = 0; i < samples; ++i) {
    const double share = area_to(cycle_ * (i + 1) / samples) - area_to(cycle_ * i / samples);
    open += share;
    counted += share * staying(cycle_ * (i + 0.5) / samples);
  }
  usual_staying_ = counted / open;
}

double AgeRule::area_to(double steps) const {
  const auto whole =
      static_cast<std::size_t>(std::min(steps, static_cast<double>(survival_.shares.size() - 1)));
  return areas_[whole] + (steps - static_cast<double>(whole)) * survival_.shares[whole];
}

double AgeRule::staying(double steps) const {
  const double here = area_to(steps + 1) - area_to(steps);
  return std::min(1.0, (area_to(steps + cycle_ / 2) - area_to(steps)) / (cycle_ / 2) / here);
}

double AgeRule::threshold(std::span<const FaultLife> open, Hours now, double level) const {
  double count = 0;
  double lasting = 0;
  for (const FaultLife& fault : open) {
    count += fault.weight;
    lasting += fault.weight * staying(std::max(0.0, (now - fault.opened) / survival_.step));
  }
  const double target = level * best_rate_;
  return lasting <= target ? count + (target - lasting) / usual_staying_ : count * target / lasting;
}

}  // namespace regroup::estimator
