#pragma once

#include <optional>

#include "policy/model.hpp"

namespace regroup::policy {

// A nearer last release that gives the same thresholds for a while.
struct Horizon {
  int last_release = 0;
  int holds_through = 0;
};

// Returns nullopt where the real last release is near enough to matter, or nearly so.
[[nodiscard]] std::optional<Horizon> find_horizon(const Model& model, const Position& from);

// What the releases after `last_release` add to the cost, each at its rolling rate.
[[nodiscard]] double cost_beyond(const Model& model, const Position& from, int last_release);

}  // namespace regroup::policy
