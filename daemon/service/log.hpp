#pragma once

#include <string_view>

#include "daemon/environment.hpp"

namespace regroup {

enum class Level { error = 3, warning = 4, notice = 5, info = 6 };  // As syslog numbers them.

// Writes one line to standard error. Safe from any thread.
void log(const Environment& environment, Level level, std::string_view text);

// A line on a terminal that the next one replaces; nothing elsewhere.
void show_progress(const Environment& environment, std::string_view text);

}  // namespace regroup
