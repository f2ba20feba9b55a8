#pragma once

#include <optional>

#include "daemon/advisor/fit.hpp"

namespace regroup {

// A fit of thousands of faults is too slow to repeat at every event of a replay, and one event
// hardly moves it. This class keeps the last fit, and adds up by how much the events since then
// may have lowered the threshold.
class RecentFit {
 public:
  // `fit` is from fit_growth, for `timeline` as it is now. It is not kept if it has few faults, or
  // if they may compound.
  void keep(const Fit& fit, const estimator::Timeline& timeline);
  // To be called for each opening, closing and reopening. `age` is the fault's at that moment.
  void note_change(double weight, Hours age);

  // The threshold is at least the kept fit's, divided by this. That is a generous estimate, and no
  // proof. Returns nullopt if no fit is kept, or if it is too old to say.
  [[nodiscard]] std::optional<double> leeway(const estimator::Timeline& timeline);
  // Only after leeway has returned a value.
  [[nodiscard]] const Fit& fit() const { return *fit_; }

 private:
  std::optional<Fit> fit_;
  Hours fitted_at_{0};
  Hours window_start_{0};
  Hours left_before_{0};  // The faults opened before this have been noted as leaving the window.
  std::size_t coordination_edges_ = 0;
  double drift_ = 0;  // Of the logarithm of the rate of lasting faults.
};

}  // namespace regroup
