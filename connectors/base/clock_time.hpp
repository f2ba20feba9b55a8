#pragma once

#include <chrono>
#include <optional>

#include "connectors/base/scanner.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

// Reads what follows a date, to the end of the text: nothing, or a 12- or 24-hour time of day with
// an optional offset. Without an offset the time is in `zone`.
[[nodiscard]] std::optional<Instant> finish_time(Scanner text, std::chrono::local_days date,
                                                 const TimeZone& zone);

}  // namespace regroup
