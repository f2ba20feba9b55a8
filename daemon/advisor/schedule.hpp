#pragma once

#include "daemon/config/project.hpp"

// When plannings, digests and weekly comparisons take place. An occurrence that falls outside
// working hours, as on a holiday, moves to the next working moment.
namespace regroup {

// The latest occurrence at or before `at`.
[[nodiscard]] Instant last_occurrence(const Project& project, const Recurrence& rule, Instant at);
// The first occurrence after `at`.
[[nodiscard]] Instant next_occurrence(const Project& project, const Recurrence& rule, Instant at);
// Half-way, in working time, between the two occurrences around `at`.
[[nodiscard]] Instant half_way(const Project& project, const Recurrence& rule, Instant at);

}  // namespace regroup
