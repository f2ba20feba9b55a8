#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "daemon/advisor/advisor.hpp"

// Where the numbers in a piece of advice came from.
namespace regroup {

enum class Origin { configured, by_default, fitted, unknown };
constexpr auto names_of(Origin /*tag*/) {
  return name_table("configured", "default", "fitted", "unknown");
}

struct Interval {
  double low = 0;
  double high = 0;
};

struct Input {
  using Value = std::variant<std::int64_t, double, std::string>;

  std::string name;  // Its key in the configuration.
  std::optional<Value> value;
  Origin origin = Origin::unknown;
  std::optional<int> events;  // How many events the value was fitted from.
};

struct ReleaseAccount {
  struct Test {
    estimator::ChiSquareTest result;
    std::optional<double> variance_over_mean;  // For the dispersion test.
  };
  struct Observed {
    double observed_mean_hours = 0;
    int pauses = 0;
    double pause_cap_hours = 0;
  };
  struct Periods {
    double period_hours = 0;
    int periods = 0;
  };

  ProcessType type = ProcessType::unknown;
  Origin origin = Origin::unknown;
  std::string reason;
  std::optional<double> mean_hours;
  int gaps = 0;
  double significance = 0;
  std::optional<Test> chi_square;
  std::optional<Test> dispersion;
  std::vector<estimator::CountClass> classes;
  std::optional<Observed> observed;
  std::optional<Periods> tests;  // Set together with `dispersion`.
};

struct GrowthAccount {
  struct Compounding {
    double per_week = 0;
    Interval per_week_interval;
    double beta_per_hour = 0;
    Interval beta_interval;
    int cycles = 0;
    double evidence = 0;
    double weight = 0;
  };
  struct Fitted {
    Interval per_week_interval;
    int faults = 0;
    double weeks = 0;
    double arrivals_per_week = 0;
    double lasting_share = 1;
    Compounding compounding;
    std::optional<double> mean_weight;  // Where weights are set.
  };

  Origin origin = Origin::unknown;
  std::optional<double> per_week;
  std::optional<double> beta_per_hour;
  std::optional<std::string> missing;
  std::optional<Fitted> fitted;
};

struct Provenance {
  std::optional<Instant> fitted_to;
  std::vector<Input> inputs;
  ReleaseAccount release_process;
  GrowthAccount fault_growth;
  std::vector<std::string> notes;
};

[[nodiscard]] Provenance provenance_of(const Project& project, const Advice& advice);

}  // namespace regroup
