#pragma once

#include <optional>
#include <string_view>

#include "connectors/base/time.hpp"

namespace regroup {

// A time as trackers and spreadsheets write it. 03/04/2025 has two readings and 13/04/2025 only
// one. A date whose form fixes the order has equal readings.
struct WrittenTime {
  std::optional<Instant> day_first;
  std::optional<Instant> month_first;
  std::optional<Instant> year_first;
  bool names_month = false;  // As 07/Jul/25, which is day first unless the user says otherwise.
};

// Takes ISO 8601, numeric dates, Unix times, what JavaScript and Java print, and weekdays and
// months by name in some fifteen languages.
[[nodiscard]] WrittenTime read_written_time(std::string_view text, const TimeZone& zone);

}  // namespace regroup
