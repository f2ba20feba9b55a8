#pragma once

#include <cstddef>
#include <vector>

#include "policy/gap_distribution.hpp"

namespace regroup::policy {

// A gap distribution laid on an even grid. Cell k holds the gaps T = (k + u)·step with u in
// (0, 1], and cell 0 also those of length zero. Cells are computed when first asked for.
class Kernel {
 public:
  struct Cell {
    double mass;   // P(T in the cell)
    double upper;  // E[u; T in the cell]: the share that linear interpolation gives node k + 1.
    double bulge;  // E[u(1 − u); T in the cell]: the weight of a parabola over the cell.
    double node;   // The whole weight of node k under linear interpolation.
  };

  // `gaps` must outlive the kernel.
  Kernel(const GapDistribution& gaps, double step);

  // Makes the first `count` cells available, and returns how many of them can hold weight.
  std::size_t reach(std::size_t count);

  [[nodiscard]] const Cell& operator[](std::size_t index) const { return cells_[index]; }
  [[nodiscard]] const GapDistribution& gaps() const { return *gaps_; }

 private:
  const GapDistribution* gaps_;
  double step_;
  double support_;          // In cells.
  PartialMoments covered_;  // Up to the end of the last cell computed.
  std::vector<Cell> cells_;
};

}  // namespace regroup::policy
