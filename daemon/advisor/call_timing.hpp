#pragma once

#include "daemon/advisor/call_rules.hpp"

// When an open call next speaks, if nothing else happens.
namespace regroup {

inline constexpr int quiet_working_days = 3;  // After which a half-closed list is left at that.

// Unset where calls never lapse.
[[nodiscard]] std::optional<Instant> lapse_time(const Call& call, const Project& project);
// When the team's "ack" runs out: after a week with nothing closed.
[[nodiscard]] std::optional<Instant> ack_end(const Call& call, const Facts& facts,
                                             const Project& project);
// Never before `now`, and in working hours.
[[nodiscard]] std::optional<Instant> next_reminder(const Call& call, const Facts& facts,
                                                   const Project& project, Instant now);

}  // namespace regroup
