#include "estimator/poisson_tests.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numeric>

namespace regroup::estimator {
namespace {

constexpr double least_expected = 5;

double chi_square_tail(double statistic, int degrees_of_freedom) {
  return boost::math::gamma_q(degrees_of_freedom / 2.0, statistic / 2);
}

std::vector<CountClass> pooled_classes(int periods, double mean) {
  // Counts more than eight deviations below the mean add nothing.
  int count = std::max(0, static_cast<int>(mean - 8 * std::sqrt(mean)));
  double expected = periods * boost::math::gamma_p_derivative(count + 1.0, mean);
  double unassigned = periods;
  std::vector<CountClass> classes(1);
  for (; unassigned - expected >= least_expected; ++count, expected *= mean / count) {
    unassigned -= expected;
    classes.back().expected += expected;
    if (classes.back().expected >= least_expected) {
      classes.back().most = count;
      classes.push_back({.least = count + 1});
    }
  }
  classes.back().expected += unassigned;
  return classes;
}

}  // namespace

std::optional<PoissonTests> test_poisson(std::span<const int> counts) {
  const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
  if (counts.size() < 2 || total == 0) return std::nullopt;
  PoissonTests tests{.periods = static_cast<int>(counts.size())};
  tests.mean = total / tests.periods;
  tests.classes = pooled_classes(tests.periods, tests.mean);

  ChiSquareTest& dispersion = tests.dispersion;
  for (const int count : counts) {
    dispersion.statistic += (count - tests.mean) * (count - tests.mean) / tests.mean;
    std::find_if(tests.classes.begin(), tests.classes.end(), [count](const CountClass& c) {
      return count <= c.most.value_or(count);
    })->observed++;
  }
  dispersion.degrees_of_freedom = tests.periods - 1;
  const double above = chi_square_tail(dispersion.statistic, dispersion.degrees_of_freedom);
  dispersion.p_value = 2 * std::min(above, 1 - above);

  if (tests.classes.size() >= 3) {
    ChiSquareTest pearson{.degrees_of_freedom = static_cast<int>(tests.classes.size()) - 2};
    for (const CountClass& c : tests.classes) {
      pearson.statistic += (c.observed - c.expected) * (c.observed - c.expected) / c.expected;
    }
    pearson.p_value = chi_square_tail(pearson.statistic, pearson.degrees_of_freedom);
    tests.chi_square = pearson;
  }
  return tests;
}

}  // namespace regroup::estimator
