#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "connectors/base/settings.hpp"
#include "connectors/sources/polling/source.hpp"
#include "daemon/config/weights.hpp"
#include "estimator/calendar.hpp"
#include "policy/model.hpp"

namespace regroup {

struct PhaseSetting {
  policy::Phase phase;  // A phase without gaps uses the project's gaps.
  double stretch = 1;
};

enum class ProcessType { automatic, poisson, gamma, pert, triangular, uniform, empirical, unknown };
constexpr auto names_of(ProcessType /*tag*/) {
  return name_table("auto", "poisson", "gamma", "pert", "triangular", "uniform", "empirical",
                    "unknown");
}

struct ReleaseProcess {
  ProcessType type = ProcessType::automatic;
  policy::Gaps gaps;  // The configured gaps; under "auto", the PERT estimates, if given.
  double significance = 0.05;
  std::vector<PhaseSetting> phases;

  [[nodiscard]] bool from_history() const {
    return type == ProcessType::automatic || type == ProcessType::empirical;
  }
};

inline constexpr Seconds usual_stale_after = std::chrono::hours{2};

// A moment that comes back every few weeks at the same local time, such as a sprint's planning.
struct Recurrence {
  std::chrono::local_seconds any;  // One of the occurrences.
  std::chrono::weeks every{1};
};

// The start of that day of each week. Day 0 is Monday.
[[nodiscard]] constexpr Recurrence weekly_on(int day) {
  return {std::chrono::local_days{std::chrono::year{2001} / 1 / (1 + day)}};
}

struct AlertRules {
  bool reminds = true;
  std::optional<Hours> remind_every;  // Unset: after a day, a week and two weeks.
  std::optional<Hours> lapse_after;   // Unset: never.
  bool lapse_is_set = false;      // The file sets `lapse_after`, which then overrules the sprints.
  std::optional<double> warn_at;  // A share of the threshold.
  bool working_hours_only = false;
  std::optional<Seconds> stale_after;
  std::optional<Recurrence> digest;
};

// One project of the configuration.
struct Project {
  std::string name;
  std::vector<std::string> formerly;
  std::string access_token;  // Opens only this project's pages. May be empty.
  int team_size = 1;
  std::optional<int> modules;  // Unset for a rolling project, and where a milestone gives it.
  std::optional<Instant> start;
  bool any_time = true;
  estimator::Calendar calendar;
  TimeZone zone;
  std::optional<Recurrence> sprints;  // Their plannings.
  policy::Costs costs;
  std::optional<policy::FaultGrowth> growth;
  std::optional<Weights> weights;
  ReleaseProcess process;
  AlertRules alerts;
  std::vector<Source> sources;
  std::vector<std::string> notify;

  std::set<std::string> written_costs;  // The keys that the file sets under `costs`.
  // Each version changes when a setting that affects the count, or the model, changes.
  std::string count_version;
  std::string model_version;
  std::string alerts_version;

  [[nodiscard]] DayLengths day_lengths() const { return {calendar.day(), calendar.week()}; }
  [[nodiscard]] std::string weights_version() const { return weights ? weights->version : ""; }
  // The first moment from `at` on at which the team wants to get a message.
  [[nodiscard]] Instant next_time_to_speak(Instant at) const {
    return alerts.working_hours_only ? calendar.next_working(at) : at;
  }
  [[nodiscard]] bool may_speak(Instant at) const { return next_time_to_speak(at) == at; }
  [[nodiscard]] std::string local_time(Instant at) const {
    return zone.format("%Y-%m-%d %H:%M", at);
  }
  [[nodiscard]] std::string local_date(Instant at) const { return zone.format("%Y-%m-%d", at); }
};

// Throws InputError.
[[nodiscard]] Project read_project(const Settings& settings,
                                   const std::vector<std::string>& channels);

}  // namespace regroup
