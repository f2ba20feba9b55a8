#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <tl/expected.hpp>

namespace regroup {

using Seconds = std::chrono::duration<double>;

// How long "1d" and "1w" are: a project's calendar makes them a working day and a working week.
struct DayLengths {
  Seconds day = std::chrono::days{1};
  Seconds week = std::chrono::weeks{1};
};

// Reads "30s", "8.7h", "1h30m" or "2 weeks". A year is 365/7 weeks. The error is worded to follow
// the quoted text in a sentence, and ends with the remedy.
[[nodiscard]] tl::expected<Seconds, std::string> parse_duration(std::string_view text,
                                                                const DayLengths& lengths = {});

}  // namespace regroup
