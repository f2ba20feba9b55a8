#pragma once

#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>

namespace regroup::policy {

// Where the increasing function `f` passes zero in [low, high], to about ten digits; the nearer
// end if it does not.
template <typename Function>
[[nodiscard]] double rising_root(const Function& f, double low, double high) {
  const double at_low = f(low);
  if (at_low >= 0) return low;
  const double at_high = f(high);
  if (at_high <= 0 || high <= low) return high;
  std::uintmax_t steps = 200;
  const auto [from, to] = boost::math::tools::toms748_solve(
      f, low, high, at_low, at_high, boost::math::tools::eps_tolerance<double>(36), steps);
  return (from + to) / 2;
}

}  // namespace regroup::policy
