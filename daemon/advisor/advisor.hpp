#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/advisor/counting.hpp"
#include "daemon/advisor/fit.hpp"
#include "daemon/advisor/threshold.hpp"

namespace regroup {

enum class State { learning, developing, due, coordinating };

constexpr auto names_of(State /*tag*/) {
  return name_table("learning", "developing", "due", "coordinating");
}

struct WeightShare {
  std::string name;  // Empty for the default.
  double weight = 1;
  int faults = 0;
};

struct Advice {
  Fit fit;
  std::optional<Instant> last_event;
  std::optional<Instant> fitted_to;  // The same, or the last good poll.
  bool data_is_old = false;   // It is a file or an import that ended too long ago for a forecast.
  policy::Position position;  // Its `faults` is the weight of the counted faults.
  Count count;
  std::optional<Instant> oldest_counted;
  // The counted faults by priority, the heaviest first. Empty unless weights are set.
  std::vector<WeightShare> shares;
  std::optional<Threshold> threshold;
  std::string no_threshold;  // The reason, if there is no threshold.

  Step step;
  std::vector<EventId> moved_to_backlog;  // Filled if a call ended in this step.
  AdvisorState state;                     // After the step.

  [[nodiscard]] int faults() const { return static_cast<int>(count.counted.size()); }
  [[nodiscard]] std::optional<double> threshold_value() const {
    return threshold ? std::optional(threshold->value()) : std::nullopt;
  }
  [[nodiscard]] State project_state() const;
};

// The one advisor: a pure function of the settings, the history and the time. It takes no step
// until every source has finished its first sync.
[[nodiscard]] Advice advise(const Project& project, const History& history,
                            const AdvisorState& state, Instant now);

// Records which events and settings `state` was last evaluated with.
void note_evaluated(AdvisorState& state, const Project& project, const History& history);

// Whether `advise` could say anything that it has not said. Needs no events in `history`.
[[nodiscard]] bool needs_advice(const Project& project, const History& history,
                                const AdvisorState& state, Instant now);

// Whether the data is a file or an import that ended too long ago to say anything about today.
// Needs no events in `history`.
[[nodiscard]] bool is_too_old(const History& history, std::optional<Instant> last_event,
                              Instant now);

// The newest release since the start, and the working time up to it.
[[nodiscard]] policy::Position position_of(const Project& project, const History& history);

// The history on the project's working clock, as the estimator takes it.
[[nodiscard]] estimator::Timeline timeline_of(const Project& project, const History& history,
                                              const AdvisorState& state);

}  // namespace regroup
