#pragma once

#include <optional>

#include "daemon/advisor/threshold.hpp"

namespace regroup {

// A plan for thousands of releases is too dear to solve at every event of a replay. This carries
// the last one over to a slightly different fit, and says how far that can be trusted.
class RecentPlan {
 public:
  struct Estimate {
    double likely = 0;
    double least = 0;
  };

  // The threshold, unadjusted. `rolling` is that of the same model and position.
  double solve(const policy::Model& model, const policy::Position& position,
               const Threshold& rolling);

  // Both return nullopt before the first plan, and where it is too old. The first needs no release
  // process in `model`, and gives a guess at the rolling threshold too.
  struct RoughEstimate {
    double rolling = 0;
    double least = 0;
  };
  [[nodiscard]] std::optional<RoughEstimate> rough_estimate(const policy::Model& model,
                                                            const policy::Position& position) const;
  [[nodiscard]] std::optional<Estimate> estimate(const policy::Model& model,
                                                 const policy::Position& position,
                                                 const Threshold& rolling) const;

 private:
  [[nodiscard]] bool covers(const policy::Position& position) const;
  [[nodiscard]] double rolling_then(const policy::Position& position) const;
  [[nodiscard]] double lowest_within(const policy::Position& position, double drift) const;

  policy::Model model_;
  policy::Position position_;
  Threshold rolling_;
  std::optional<policy::Policy> plan_;
};

}  // namespace regroup
