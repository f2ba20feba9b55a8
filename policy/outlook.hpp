#pragma once

#include <functional>
#include <optional>

#include "policy/model.hpp"

namespace regroup::policy {

// The median, and the range that holds four in five outcomes.
struct Spread {
  double early = 0;
  double likely = 0;
  double late = 0;
};

struct NextCoordination {
  Spread release;  // The newest one at that moment.
  Spread hours;    // From the position.
};

using ThresholdAt = std::function<double(int release, Hours elapsed)>;

// When the count will next meet `threshold`, from a seeded simulation of the gaps and of the luck
// in fault arrivals. With `any_time` it may do so between releases. A model without phases has no
// releases. Returns nullopt if that lies too far ahead, or the project is likely to end first.
[[nodiscard]] std::optional<NextCoordination> next_coordination(const Model& model,
                                                                const Position& from,
                                                                const ThresholdAt& threshold,
                                                                bool any_time);

// How fast the count will climb, as a multiple of the model's growth.
struct Climb {
  double likely = 1;
  double doubt = 1;  // Four times in five, it is within this factor of that.
};

// The same, where the caller knows more of the luck in fault arrivals than that they are steady.
[[nodiscard]] std::optional<NextCoordination> next_coordination(const Model& model,
                                                                const Position& from,
                                                                const ThresholdAt& threshold,
                                                                bool any_time, const Climb& climb);

}  // namespace regroup::policy
