#pragma once

#include "daemon/advisor/call_rules.hpp"

// When an open call next sends a message, if nothing else happens.
namespace regroup {

inline constexpr int quiet_working_days = 3;  // A half-closed call ends after this many quiet days.

// Unset where calls never lapse.
[[nodiscard]] std::optional<Instant> lapse_time(const Call& call, const Project& project);
// When the team's "ack" runs out: after a week with nothing closed.
[[nodiscard]] std::optional<Instant> ack_end(const Call& call, const Facts& facts,
                                             const Project& project);
// Never before `now`, and in working hours.
[[nodiscard]] std::optional<Instant> next_reminder(const Call& call, const Facts& facts,
                                                   const Project& project, Instant now);

}  // namespace regroup
