#include <fmt/format.h>

#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <limits>

#include "policy/gap_distribution.hpp"
#include "policy/no_answer.hpp"

namespace regroup::policy {
namespace {

class Gamma final : public GapDistribution {
 public:
  Gamma(double mean, double shape)
      : shape_(shape),
        scale_(mean / shape),
        longest_(scale_ * boost::math::gamma_q_inv(shape, 1e-13)) {}

  [[nodiscard]] double mean() const override { return shape_ * scale_; }
  [[nodiscard]] double longest() const override { return longest_; }
  [[nodiscard]] bool memoryless() const override { return shape_ == 1; }

  [[nodiscard]] PartialMoments up_to(double t) const override {
    if (t <= 0) return {};
    // P(k, z) = P(k + 1, z) + zᵏe⁻ᶻ/Γ(k + 1), used downwards so that nothing cancels.
    const double z = t / scale_;
    const double term =
        memoryless() ? z * std::exp(-z) : boost::math::gamma_p_derivative(shape_ + 1, z);
    const double p2 = memoryless() && z > 0.05 ? -std::expm1(-z) - term * (1 + z / 2)
                                               : boost::math::gamma_p(shape_ + 2, z);
    const double p1 = p2 + term * z / (shape_ + 1);
    return {p1 + term, mean() * p1, mean() * (shape_ + 1) * scale_ * p2};
  }

  [[nodiscard]] double growth_area(double beta) const override {
    const double z = beta * scale_;
    if (z >= 1) return std::numeric_limits<double>::infinity();
    if (z * (shape_ + 1) > 0.1) {
      return (std::expm1(-shape_ * std::log1p(-z)) - shape_ * z) / (beta * beta);
    }
    // Σ βⁿ⁻² E Tⁿ/n! from n = 2, because the closed form cancels for small β.
    double term = mean() * (shape_ + 1) * scale_ / 2;
    double sum = 0;
    for (int n = 2; term > 1e-17 * sum; ++n) {
      sum += term;
      term *= z * (shape_ + n) / (n + 1);
    }
    return sum;
  }

  [[nodiscard]] double sample(Random& random) const override {
    return std::gamma_distribution<double>(shape_, scale_)(random);
  }

 private:
  double shape_;
  double scale_;
  double longest_;
};

}  // namespace

Gaps gamma_gaps(Hours mean, double shape) {
  if (!std::isfinite(mean.count()) || mean.count() <= 0) {
    throw NoAnswer(fmt::format("the mean gap between releases must be longer than zero, not {:g}h",
                               mean.count()));
  }
  if (std::isnan(shape) || shape < 0.01 || shape > 1e4) {
    throw NoAnswer(
        fmt::format("the gamma shape must be from 0.01 to 10000, not {:g}; for gaps "
                    "that never vary, use uniform with min equal to max",
                    shape));
  }
  return std::make_shared<Gamma>(mean.count(), shape);
}

Gaps poisson_gaps(Hours mean) { return gamma_gaps(mean, 1); }

}  // namespace regroup::policy
