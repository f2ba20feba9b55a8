#pragma once

#include "daemon/config/config.hpp"
#include "policy/fixed_schedule.hpp"

// The model's answers for a project's settings, apart from its present count.
namespace regroup {

struct ProjectModel {
  policy::Model model;  // Without phases where the release process is not known.
  policy::Position position;
};

// Reads the database only for values that the project's settings leave to be fitted. Throws
// InputError while fault growth is not known.
[[nodiscard]] ProjectModel model_of(const Config& config, const Project& project, Instant now);

struct RollingAnswer {
  struct Phase {
    int from_release = 0;
    double from_hours = 0;
    double threshold = 0;
  };

  double threshold = 0;
  std::optional<double> cost_per_release;  // Unset where the gaps are not known.
  double rare_release_factor = 1;
  std::vector<Phase> phases;  // If there are several.
};

struct PlannedAnswer {
  struct AtTime {
    double elapsed_hours = 0;
    std::vector<double> thresholds;
  };

  double expected_cost = 0;
  double expected_coordinations = 0;
  double saving = 0;  // Against the fixed schedule.
  double threshold_error = 0;
  double cost_error = 0;
  policy::FixedSchedule fixed_schedule;
  std::vector<double> thresholds;  // One for each release, as are the chances.
  std::vector<double> chances;
  std::vector<AtTime> thresholds_by_time;  // If the thresholds depend on the time.
};

// What the `policy` command reports. One of `rolling`, `planned` and `no_answer` is set.
struct PolicyAnswer {
  std::optional<RollingAnswer> rolling;
  std::optional<PlannedAnswer> planned;
  std::optional<std::string> no_answer;
  std::string key;  // In a sweep, the setting that is varied.
  std::string value;
};

// Throws policy::NoAnswer.
[[nodiscard]] PolicyAnswer policy_answer(const ProjectModel& project);

}  // namespace regroup
