#pragma once

#include <chrono>

namespace regroup {

// Time on a project's calendar: with a working calendar, only working hours pass.
using Hours = std::chrono::duration<double, std::chrono::hours::period>;

}  // namespace regroup
