#include "connectors/base/clock_time.hpp"

#include <initializer_list>

namespace regroup {
namespace {

enum class DayHalf { unstated, morning, afternoon };

void skip_blanks(Scanner& text) {
  // Newer locales put a no-break space before AM and PM.
  while (text.take(" ") || text.take("\u00a0") || text.take("\u202f")) {
  }
}

bool take_one_of(Scanner& text, std::initializer_list<std::string_view> words) {
  for (const std::string_view word : words) {
    if (text.take(word)) return true;
  }
  return false;
}

DayHalf take_day_half(Scanner& text) {
  skip_blanks(text);
  if (take_one_of(text, {"AM", "am", "Am", "A.M.", "a.m.", "a. m.", "a.\u00a0m.", "vorm.", "午前",
                         "上午", "오전", "ДП", "da manhã"})) {
    return DayHalf::morning;
  }
  if (take_one_of(text, {"PM", "pm", "Pm", "P.M.", "p.m.", "p. m.", "p.\u00a0m.", "nachm.", "午後",
                         "下午", "오후", "ПП", "da tarde"})) {
    return DayHalf::afternoon;
  }
  return DayHalf::unstated;
}

std::optional<std::chrono::seconds> take_time_of_day(Scanner& text) {
  DayHalf half = take_day_half(text);
  skip_blanks(text);
  std::optional<int> hour = text.take_number(1, 2);
  if (!hour || !text.take(":")) return std::nullopt;
  const std::optional<int> minute = text.take_number(2, 2);
  const std::optional<int> second = text.take(":") ? text.take_number(2, 2) : 0;
  if (!minute || !second || *minute > 59 || *second > 60) return std::nullopt;
  if ((text.take(".") || text.take(",")) && text.take_any(Scanner::digits).empty()) {
    return std::nullopt;
  }
  if (half == DayHalf::unstated) half = take_day_half(text);
  if (*hour > (half == DayHalf::unstated ? 23 : 12)) return std::nullopt;
  if (half != DayHalf::unstated) hour = *hour % 12 + (half == DayHalf::afternoon ? 12 : 0);
  return std::chrono::seconds{(*hour * 60 + *minute) * 60 + *second};
}

std::optional<std::chrono::minutes> take_offset(Scanner& text) {
  const bool named = take_one_of(text, {"Z", "z", "UTC", "GMT"});
  if (named && text.done()) return std::chrono::minutes{0};
  const bool behind = text.take("-");
  if (!behind && !text.take("+")) return std::nullopt;
  const std::optional<int> hours = text.take_number(1, 2);
  const std::optional<int> minutes = text.take(":") || !text.done() ? text.take_number(2, 2) : 0;
  if (!hours || !minutes || *hours > 18 || *minutes > 59 || !text.done()) return std::nullopt;
  return std::chrono::minutes{(behind ? -1 : 1) * (*hours * 60 + *minutes)};
}

}  // namespace

std::optional<Instant> finish_time(Scanner text, std::chrono::local_days date,
                                   const TimeZone& zone) {
  if (text.done()) return zone.to_utc(date);
  if (text.take_any("Tt ,").empty()) return std::nullopt;
  const std::optional<std::chrono::seconds> time_of_day = take_time_of_day(text);
  if (!time_of_day) return std::nullopt;
  skip_blanks(text);
  if (text.done()) return zone.to_utc(date + *time_of_day);
  const std::optional<std::chrono::minutes> offset = take_offset(text);
  if (!offset) return std::nullopt;
  return Instant{(date + *time_of_day - *offset).time_since_epoch()};
}

}  // namespace regroup
