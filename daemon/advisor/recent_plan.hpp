#pragma once

#include <optional>

#include "daemon/advisor/threshold.hpp"

namespace regroup {

// A plan for thousands of releases is too slow to solve at every event of a replay. This class
// estimates the threshold for a slightly different fit from the last plan, with a lower bound.
class RecentPlan {
 public:
  struct Estimate {
    double likely = 0;
    double least = 0;
  };

  // Solves and keeps a plan, and returns its unadjusted threshold. `rolling` is the rolling
  // threshold for `model` and `position`.
  double solve(const policy::Model& model, const policy::Position& position,
               const Threshold& rolling);

  // rough_estimate and estimate return nullopt if there is no plan yet, or the plan is too old.
  // rough_estimate needs no release process in `model`, and also guesses the rolling threshold.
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
