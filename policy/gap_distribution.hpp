#pragma once

#include <memory>
#include <optional>
#include <random>
#include <span>

#include "policy/hours.hpp"

namespace regroup::policy {

// P(T ≤ t), E[T; T ≤ t] and E[T²; T ≤ t].
struct PartialMoments {
  double mass = 0;
  double first = 0;
  double second = 0;
};

using Random = std::mt19937_64;

// The law of the gap T between two releases, as the solvers see it: plain numbers are hours.
// Immutable, so safe from any thread. The mean is always positive.
class GapDistribution {
 public:
  virtual ~GapDistribution() = default;

  [[nodiscard]] virtual double mean() const = 0;
  // No more than 1e-13 of the gaps are longer than this.
  [[nodiscard]] virtual double longest() const = 0;
  // For t ≥ 0.
  [[nodiscard]] virtual PartialMoments up_to(double t) const = 0;
  // E ∫₀ᵀ φ, the model's s; infinity where it diverges.
  [[nodiscard]] virtual double growth_area(double beta) const = 0;
  [[nodiscard]] virtual double sample(Random& random) const = 0;
  // True for exponential gaps, which give the solvers a fast path.
  [[nodiscard]] virtual bool memoryless() const { return false; }
};

using Gaps = std::shared_ptr<const GapDistribution>;

// Each throws NoAnswer, naming the values, for parameters that describe no distribution.
[[nodiscard]] Gaps poisson_gaps(Hours mean);
[[nodiscard]] Gaps gamma_gaps(Hours mean, double shape);
// The Beta with mean (min + 4·likely + max)/6 and variance (max − min)²/36.
[[nodiscard]] Gaps pert_gaps(Hours min, Hours likely, Hours max);
[[nodiscard]] Gaps triangular_gaps(Hours min, Hours likely, Hours max);
[[nodiscard]] Gaps uniform_gaps(Hours min, Hours max);
// Each observed gap is equally likely. Gaps of zero are ordinary, unless all are.
[[nodiscard]] Gaps empirical_gaps(std::span<const Hours> observed);
// `gaps`, each `factor` times as long.
[[nodiscard]] Gaps scaled_gaps(Gaps gaps, double factor);

}  // namespace regroup::policy
