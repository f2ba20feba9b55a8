#pragma once

#include "daemon/advisor/call_rules.hpp"

// When a call may open, and when an open call next sends a message if nothing else happens.
namespace regroup {

inline constexpr int quiet_working_days = 3;  // A half-closed call ends after this many quiet days.

// Asks for an evaluation at `at`, if that is still to come.
void schedule_evaluation(AdvisorState& state, std::optional<Instant> at, Instant now);
// Returns true once `at` has come. Until then, it asks for an evaluation at that time.
bool is_due_else_schedule(AdvisorState& state, std::optional<Instant> at, Instant now);

// When the count is compared without a new event: at each planning, or else once a week if
// `compares_weekly`.
[[nodiscard]] std::optional<Recurrence> scheduled_comparisons(const Project& project,
                                                              bool compares_weekly);
[[nodiscard]] bool comparison_is_due(const Project& project, const AdvisorState& state,
                                     bool compares_weekly, Instant now);
// When a call would open if the count met the threshold at `at`. The final call may come sooner.
[[nodiscard]] Instant first_chance_to_call(const Project& project, const AdvisorState& state,
                                           Instant at);

// False once the project has given up its sprints, and for the final call.
[[nodiscard]] inline bool is_sprint_call(const Call& call, const Project& project) {
  return call.for_sprint && project.sprints && !call.final;
}
// If the call's snooze means "not this sprint", returns the time until which no new call may open.
[[nodiscard]] std::optional<Instant> snooze_past_planning(const Call& call, const Project& project,
                                                          Instant now);
// Unset where calls never lapse.
[[nodiscard]] std::optional<Instant> lapse_time(const Call& call, const Project& project);
// When the team's "ack" runs out: after a week with nothing closed.
[[nodiscard]] std::optional<Instant> ack_end(const Call& call, const Facts& facts,
                                             const Project& project);
// Never before `now`, and in working hours.
[[nodiscard]] std::optional<Instant> next_reminder(const Call& call, const Facts& facts,
                                                   const Project& project, Instant now);

}  // namespace regroup
