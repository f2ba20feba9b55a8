#pragma once

#include <string>
#include <string_view>

// The words that long forms put around a date and a time.
namespace regroup {

// The text after a leading weekday; all of it if there is none.
[[nodiscard]] std::string_view without_weekday(std::string_view text);

struct BareTime {
  std::string text;       // The date, then the time of day and any offset.
  std::string zone_name;  // Such as CEST.
};
[[nodiscard]] BareTime without_time_words(std::string_view text);

// As "+02:00"; empty for a name that is unknown, or that several zones share.
[[nodiscard]] std::string_view offset_of_zone(std::string_view name);

}  // namespace regroup
