#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "policy/gap_distribution.hpp"
#include "policy/growth.hpp"
#include "policy/no_answer.hpp"

namespace regroup::policy {
namespace {

class Empirical final : public GapDistribution {
 public:
  explicit Empirical(std::vector<double> gaps) : gaps_(std::move(gaps)) {
    std::sort(gaps_.begin(), gaps_.end());
    const auto count = static_cast<double>(gaps_.size());
    running_.reserve(gaps_.size() + 1);
    running_.emplace_back();
    for (const double gap : gaps_) {
      const PartialMoments sum = running_.back();
      running_.push_back({static_cast<double>(running_.size()) / count, sum.first + gap / count,
                          sum.second + gap * gap / count});
    }
  }

  [[nodiscard]] double mean() const override { return running_.back().first; }
  [[nodiscard]] double longest() const override { return gaps_.back(); }

  [[nodiscard]] PartialMoments up_to(double t) const override {
    return running_[std::upper_bound(gaps_.begin(), gaps_.end(), t) - gaps_.begin()];
  }

  [[nodiscard]] double growth_area(double beta) const override {
    if (beta == 0) return running_.back().second / 2;
    double sum = 0;
    for (const double gap : gaps_) sum += phi_area(beta, gap);
    return sum / static_cast<double>(gaps_.size());
  }

  [[nodiscard]] double sample(Random& random) const override {
    return gaps_[std::uniform_int_distribution<std::size_t>(0, gaps_.size() - 1)(random)];
  }

 private:
  std::vector<double> gaps_;
  std::vector<PartialMoments> running_;  // running_[n] covers the n shortest gaps.
};

}  // namespace

Gaps empirical_gaps(std::span<const Hours> observed) {
  std::vector<double> gaps;
  gaps.reserve(observed.size());
  for (const Hours gap : observed) {
    if (!std::isfinite(gap.count()) || gap.count() < 0) {
      throw NoAnswer(fmt::format("a gap between releases cannot be {:g}h", gap.count()));
    }
    gaps.push_back(gap.count());
  }
  if (std::none_of(gaps.begin(), gaps.end(), [](double gap) { return gap > 0; })) {
    throw NoAnswer("empirical gaps need at least two releases at different working times");
  }
  return std::make_shared<Empirical>(std::move(gaps));
}

}  // namespace regroup::policy
