// PERT, triangular and uniform gaps: all are made of Beta distributions stretched over a range.
#include <fmt/format.h>

#include <array>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <limits>
#include <vector>

#include "policy/gap_distribution.hpp"
#include "policy/growth.hpp"
#include "policy/no_answer.hpp"

namespace regroup::policy {
namespace {

// With probability `weight`, T = from + width·Y where Y is Beta(a, b).
struct BetaPiece {
  double weight;
  double from;
  double width;
  double a;
  double b;

  [[nodiscard]] double mean_offset() const { return width * a / (a + b); }

  [[nodiscard]] PartialMoments up_to(double t) const {
    if (t <= from) return {};
    const double y = (t - from) / width;
    const auto below = [&](int power) { return y >= 1 ? 1 : boost::math::ibeta(a + power, b, y); };
    const double mass = below(0);
    const double first = mean_offset() * below(1);
    const double second = mean_offset() * width * (a + 1) / (a + b + 1) * below(2);
    return {mass, from * mass + first, from * from * mass + 2 * from * first + second};
  }

  [[nodiscard]] double growth_area(double beta) const {
    if (beta * (from + width) > 600) return std::numeric_limits<double>::infinity();
    // Σ βⁿ⁻² E (width·Y)ⁿ/n! from n = 2. Every term is positive.
    double term = mean_offset() * width * (a + 1) / (a + b + 1) / 2;
    double sum = 0;
    for (int n = 2; term > 1e-17 * sum; ++n) {
      sum += term;
      term *= beta * width * (a + n) / (a + b + n) / (n + 1);
    }
    return phi_area(beta, from) + phi(beta, from) * mean_offset() + std::exp(beta * from) * sum;
  }

  [[nodiscard]] double sample(Random& random) const {
    const double x = std::gamma_distribution<double>(a)(random);
    const double y = std::gamma_distribution<double>(b)(random);
    return from + width * x / (x + y);
  }
};

class BetaMixture final : public GapDistribution {
 public:
  explicit BetaMixture(std::vector<BetaPiece> pieces) : pieces_(std::move(pieces)) {
    std::erase_if(pieces_, [](const BetaPiece& piece) { return piece.weight <= 0; });
  }

  [[nodiscard]] double mean() const override {
    double sum = 0;
    for (const BetaPiece& piece : pieces_) sum += piece.weight * (piece.from + piece.mean_offset());
    return sum;
  }

  [[nodiscard]] double longest() const override {
    return pieces_.back().from + pieces_.back().width;
  }

  [[nodiscard]] PartialMoments up_to(double t) const override {
    PartialMoments sum;
    for (const BetaPiece& piece : pieces_) {
      const PartialMoments part = piece.up_to(t);
      sum.mass += piece.weight * part.mass;
      sum.first += piece.weight * part.first;
      sum.second += piece.weight * part.second;
    }
    return sum;
  }

  [[nodiscard]] double growth_area(double beta) const override {
    double sum = 0;
    for (const BetaPiece& piece : pieces_) sum += piece.weight * piece.growth_area(beta);
    return sum;
  }

  [[nodiscard]] double sample(Random& random) const override {
    double choice = std::uniform_real_distribution<double>()(random);
    for (const BetaPiece& piece : pieces_) {
      choice -= piece.weight;
      if (choice < 0) return piece.sample(random);
    }
    return pieces_.back().sample(random);
  }

 private:
  std::vector<BetaPiece> pieces_;  // In order along the time axis.
};

void check_range(Hours min, Hours likely, Hours max) {
  if (!std::isfinite((min + likely + max).count()) || min.count() < 0 || max.count() <= 0) {
    throw NoAnswer(fmt::format("gaps from {:g}h to {:g}h: min must be 0 or more, and max above 0",
                               min.count(), max.count()));
  }
  if (min > max) {
    throw NoAnswer(
        fmt::format("min ({:g}h) is longer than max ({:g}h); swap them", min.count(), max.count()));
  }
  if (likely < min || likely > max) {
    throw NoAnswer(fmt::format("likely ({:g}h) must lie between min ({:g}h) and max ({:g}h)",
                               likely.count(), min.count(), max.count()));
  }
}

Gaps constant_gaps(Hours gap) { return empirical_gaps(std::array{gap}); }

}  // namespace

Gaps pert_gaps(Hours min, Hours likely, Hours max) {
  check_range(min, likely, max);
  if (min == max) return constant_gaps(min);
  // Feng, Mookerjee and Sethi (2005), section 4: match the two moments on the unit range.
  const double mean = (4 * ((likely - min) / (max - min)) + 1) / 6;
  const double concentration = 36 * mean * (1 - mean) - 1;
  return std::make_shared<BetaMixture>(std::vector<BetaPiece>{
      {1, min.count(), (max - min).count(), mean * concentration, (1 - mean) * concentration}});
}

Gaps triangular_gaps(Hours min, Hours likely, Hours max) {
  check_range(min, likely, max);
  if (min == max) return constant_gaps(min);
  const double rising = (likely - min) / (max - min);
  return std::make_shared<BetaMixture>(
      std::vector<BetaPiece>{{rising, min.count(), (likely - min).count(), 2, 1},
                             {1 - rising, likely.count(), (max - likely).count(), 1, 2}});
}

Gaps uniform_gaps(Hours min, Hours max) {
  check_range(min, min, max);
  if (min == max) return constant_gaps(min);
  return std::make_shared<BetaMixture>(
      std::vector<BetaPiece>{{1, min.count(), (max - min).count(), 1, 1}});
}

}  // namespace regroup::policy
