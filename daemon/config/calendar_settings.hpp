#pragma once

#include "daemon/config/project.hpp"

namespace regroup {

// Sets the project's calendar and zone.
void read_calendar(const Settings& settings, Project& project);

// A date, or a date and a time.
[[nodiscard]] std::optional<Instant> read_time(const Settings& value, const TimeZone& zone);

}  // namespace regroup
