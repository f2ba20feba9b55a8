#include "policy/kernel.hpp"

#include <algorithm>
#include <cmath>

namespace regroup::policy {

Kernel::Kernel(const GapDistribution& gaps, double step)
    : gaps_(&gaps), step_(step), support_(std::floor(gaps.longest() / step) + 2) {}

std::size_t Kernel::reach(std::size_t count) {
  count = static_cast<std::size_t>(std::min(static_cast<double>(count), support_));
  while (cells_.size() < count) {
    const auto index = static_cast<double>(cells_.size());
    const PartialMoments next = gaps_->up_to((index + 1) * step_);
    const double mass = std::max(next.mass - covered_.mass, 0.0);
    const double first = (next.first - covered_.first) / step_;
    const double second = (next.second - covered_.second) / (step_ * step_);
    // Far from zero these differences are mostly rounding; the clamps keep them possible.
    const double upper = std::clamp(first - index * mass, 0.0, mass);
    const double square = second - 2 * index * first + index * index * mass;
    const double bulge = std::clamp(upper - square, 0.0, mass / 4);
    cells_.push_back(
        {mass, upper, bulge, mass - upper + (cells_.empty() ? 0 : cells_.back().upper)});
    covered_ = next;
  }
  return count;
}

}  // namespace regroup::policy
