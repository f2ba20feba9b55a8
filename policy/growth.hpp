#pragma once

#include <cmath>

namespace regroup::policy {

// φ(t) = (e^{βt} − 1)/β, which is t at β = 0.
[[nodiscard]] inline double phi(double beta, double t) {
  return beta * t < 1e-15 ? t : std::expm1(beta * t) / beta;
}

// The integral of φ from 0 to t, which is t²/2 at β = 0.
[[nodiscard]] inline double phi_area(double beta, double t) {
  const double z = beta * t;
  if (z < 1e-2) {  // The closed form cancels here; five terms leave a relative error under 1e-13.
    return t * t / 2 * (1 + z / 3 * (1 + z / 4 * (1 + z / 5 * (1 + z / 6))));
  }
  return (std::expm1(z) - z) / (beta * beta);
}

// Faults arrive at the rate a + βB, where B is the number open.
struct FaultGrowth {
  double per_hour = 0;  // a
  double beta = 0;      // β, per hour

  // The count `age` hours after a coordination.
  [[nodiscard]] double faults_at(double age) const { return per_hour * phi(beta, age); }

  // The inverse of faults_at.
  [[nodiscard]] double age_of(double faults) const {
    const double linear = faults / per_hour;
    return beta * linear < 1e-15 ? linear : std::log1p(beta * linear) / beta;
  }
};

}  // namespace regroup::policy
