#include <utility>

#include "policy/gap_distribution.hpp"

namespace regroup::policy {
namespace {

class Scaled final : public GapDistribution {
 public:
  Scaled(Gaps gaps, double factor) : gaps_(std::move(gaps)), factor_(factor) {}

  [[nodiscard]] double mean() const override { return factor_ * gaps_->mean(); }
  [[nodiscard]] double longest() const override { return factor_ * gaps_->longest(); }
  [[nodiscard]] bool memoryless() const override { return gaps_->memoryless(); }

  [[nodiscard]] PartialMoments up_to(double t) const override {
    const PartialMoments plain = gaps_->up_to(t / factor_);
    return {plain.mass, factor_ * plain.first, factor_ * factor_ * plain.second};
  }

  [[nodiscard]] double growth_area(double beta) const override {
    return factor_ * factor_ * gaps_->growth_area(beta * factor_);
  }

  [[nodiscard]] double sample(Random& random) const override {
    return factor_ * gaps_->sample(random);
  }

 private:
  Gaps gaps_;
  double factor_;
};

}  // namespace

Gaps scaled_gaps(Gaps gaps, double factor) {
  return std::make_shared<Scaled>(std::move(gaps), factor);
}

}  // namespace regroup::policy
