#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "connectors/base/settings.hpp"

namespace regroup {

// The weight that a fault gets from its priority and labels.
struct Grade {
  std::string name;  // The priority or label that decided; empty for the default.
  double weight = 1;
};

struct Weights {
  std::map<std::string, double> by_name;  // Keyed by fold_case.
  double otherwise = 1;
  std::string version;  // Changes with `by_name` and `otherwise`.

  // A name also matches without a prefix, as in "priority::high" or "1 - Critical".
  [[nodiscard]] std::optional<double> find(std::string_view name) const;
  // The highest weight that matches. `labels` has one label on each line.
  [[nodiscard]] Grade grade(std::string_view priority, std::string_view labels) const;
};

// Whether a fault is named before the others. That changes no count and no threshold.
[[nodiscard]] bool is_urgent(std::string_view priority, std::string_view labels, double weight);

// Unset where weights are off. Throws InputError.
[[nodiscard]] std::optional<Weights> read_weights(const Settings& settings);

}  // namespace regroup
