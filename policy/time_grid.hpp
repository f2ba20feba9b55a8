#pragma once

#include <cstddef>
#include <vector>

#include "policy/model.hpp"

namespace regroup::policy {

// Even rows of elapsed time, from a position to past the last change of phase that the project can
// reach. The last row stands for all later times; where no phase depends on time, it is the only
// one.
class TimeGrid {
 public:
  struct Share {
    std::size_t phase;
    double weight;
    double weight_ahead;  // Within the half step after the row only.
  };

  TimeGrid(const Model& model, const Position& from, double step);

  // The hours from `from` over which the phase can still change.
  [[nodiscard]] static double span(const Model& model, const Position& from);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] Hours time(std::size_t row) const {
    return origin_ + Hours{static_cast<double>(row) * step_};
  }
  [[nodiscard]] const std::vector<Hours>& changes() const { return changes_; }
  // Whether the phase changes at the row, or within the next few.
  [[nodiscard]] bool changes_near(std::size_t row) const;
  // The phases within half a step of the row. Weighing them keeps a change between two rows from
  // costing a whole order of accuracy.
  [[nodiscard]] std::vector<Share> shares(int release, std::size_t row) const;

 private:
  const Model* model_;
  Hours origin_;
  double step_;
  std::size_t rows_;
  std::vector<Hours> changes_;
};

struct TimeWindow {
  Hours earliest;
  Hours latest;
};

// When each release from `from` to the last comes, but for a chance of 1e-5 on either side. Found
// on rows `step` hours apart; a time past the last row is that row's.
[[nodiscard]] std::vector<TimeWindow> plausible_times(const Model& model, const Position& from,
                                                      double step);

// The elapsed time at each release from `from` to the last, if every gap takes its mean.
[[nodiscard]] std::vector<Hours> mean_path(const Model& model, const Position& from = {});

}  // namespace regroup::policy
