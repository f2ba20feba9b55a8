#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "connectors/base/settings.hpp"

namespace regroup {

// What a fault's priority and labels make of it.
struct Grade {
  std::string name;  // The priority or label that decided; empty for the default.
  double weight = 1;
};

struct Weights {
  std::map<std::string, double> by_name;  // Keyed by fold_case.
  double otherwise = 1;
  std::string version;  // Changes with the two.

  // A name also matches without a prefix, as in "priority::high" or "1 - Critical".
  [[nodiscard]] std::optional<double> find(std::string_view name) const;
  // The highest that matches. `labels` are one to a line.
  [[nodiscard]] Grade grade(std::string_view priority, std::string_view labels) const;
};

// Unset where weights are off. Throws InputError.
[[nodiscard]] std::optional<Weights> read_weights(const Settings& settings);

}  // namespace regroup
