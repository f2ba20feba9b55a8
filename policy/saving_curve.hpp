#pragma once

#include <cstddef>
#include <vector>

#include "policy/kernel.hpp"

namespace regroup::policy {

// The model's G: a function of the age x that rises to zero at `end` and stays there.
// It is held at the nodes 0, step, 2·step, … below `end`. There are none, or at least five.
struct SavingCurve {
  double step = 1;
  double end = 0;
  std::vector<double> nodes;
};

// H(x) = E G(x + T), on G's grid. It takes G as a parabola in each cell, so the error is of third
// order in the step or better where G is smooth. Reused from release to release, to keep its
// memory.
class ExpectedSaving {
 public:
  // `kernel` must have the step of `saving`, and its gaps must outlive the calls to at().
  void average(const SavingCurve& saving, Kernel& kernel);

  [[nodiscard]] double at(double age) const;
  [[nodiscard]] const SavingCurve& curve() const { return curve_; }
  // Roughly the multiplications done so far, for callers that ration their time.
  [[nodiscard]] double work() const { return work_; }

 private:
  void fit_parabolas(const SavingCurve& saving);
  void convolve(const std::vector<double>& values, Kernel& kernel);
  [[nodiscard]] double near_end(double age) const;

  SavingCurve curve_;
  std::vector<double> bulges_;  // In cell j, G is its chord plus bulges_[j]·u(1 − u).
  // At a distance z before its end, G is bend_·z² − slope_·z. Its corner there is often where the
  // next threshold falls, so that stretch is averaged exactly and never interpolated.
  double slope_ = 0;
  double bend_ = 0;
  const GapDistribution* gaps_ = nullptr;
  double work_ = 0;
};

}  // namespace regroup::policy
