#pragma once

#include "daemon/config/project.hpp"

namespace regroup {

// Sets the project's calendar and zone.
void read_calendar(const Settings& settings, Project& project);

[[nodiscard]] Recurrence read_weekday(const Settings& day);
[[nodiscard]] std::optional<Recurrence> read_sprints(const Settings& sprints, const TimeZone& zone);
// The error is worded to follow the quoted text in a sentence.
[[nodiscard]] tl::expected<std::chrono::weeks, std::string> parse_sprint_length(
    std::string_view text);

// A date, or a date and a time.
[[nodiscard]] std::optional<Instant> read_time(const Settings& value, const TimeZone& zone);

}  // namespace regroup
