#pragma once

#include <optional>
#include <span>
#include <vector>

namespace regroup::estimator {

// The periods that held from `least` to `most` releases; the last class has no upper end.
struct CountClass {
  int least = 0;
  std::optional<int> most;
  int observed = 0;
  double expected = 0;
};

struct ChiSquareTest {
  double statistic = 0;
  int degrees_of_freedom = 0;
  double p_value = 1;
};

struct PoissonTests {
  int periods = 0;
  double mean = 0;  // Releases in a period.
  // Pooled from the left until each expects 5 periods.
  std::vector<CountClass> classes;
  // Pearson's test, less one degree of freedom for the fitted mean. Unset below three classes.
  std::optional<ChiSquareTest> chi_square;
  // Fisher's test of variance over mean. Two-sided: clockwork releases are not Poisson either.
  ChiSquareTest dispersion;

  [[nodiscard]] double variance_over_mean() const {
    return dispersion.statistic / dispersion.degrees_of_freedom;
  }
  [[nodiscard]] bool reject(double significance) const {
    return dispersion.p_value < significance || (chi_square && chi_square->p_value < significance);
  }
};

// Tests whether `counts`, one for each period, come from one Poisson distribution.
// Returns nullopt for fewer than two periods, or for no release at all.
[[nodiscard]] std::optional<PoissonTests> test_poisson(std::span<const int> counts);

}  // namespace regroup::estimator
