#include "connectors/files/written_time.hpp"

#include <array>
#include <string>

#include "connectors/base/clock_time.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/time_words.hpp"

namespace regroup {
namespace {

// How each month's name begins.
constexpr std::array<std::string_view, 12> month_stems{
    "jan ene gen sty янв січ jän oca led 一月",
    "feb fév fev lut фев şub úno 二月",
    "mar mär mrz mrt maa мар bře 三月",
    "apr avr abr kwi апр nis dub 四月",
    "may mai mag mei maj май мая kvě 五月",
    "jun juin giu cze июн haz čvn 六月",
    "jul juil lug lip июл tem čvc 七月",
    "aug aoû aou ago sie авг ağu srp 八月",
    "sep set wrz сен eyl zář 九月",
    "oct okt out ott paź окт eki říj 十月",
    "nov lis ноя kas 十一月",
    "dec déc dic dez des gru дек ara pro 十二月"};

struct DatePart {
  int value = 0;
  bool is_month = false;
  bool is_year = false;
};

std::optional<int> month_named(const std::string& word) {
  for (std::size_t month = 0; month < month_stems.size(); ++month) {
    for (Scanner stems(month_stems.at(month)); !stems.done(); stems.take(" ")) {
      if (word.starts_with(stems.take_until(" "))) return static_cast<int>(month) + 1;
    }
  }
  return std::nullopt;
}

std::optional<DatePart> take_date_part(Scanner& text) {
  const std::size_t length = text.rest().size();
  if (const std::optional<int> number = text.take_number(1, 4)) {
    DatePart part{*number, false, length - text.rest().size() == 4};
    part.is_month = text.take("月") || text.take("월");
    if (text.take("年") || text.take("년")) {
      part.value += part.is_year ? 0 : 2000;
      part.is_year = true;
    }
    for (const std::string_view unit : {"日", "일"}) text.take(unit);
    return part;
  }
  const std::optional<int> month =
      month_named(lowercase(to_nfc(text.take_until("/-., 0123456789"))));
  return month ? std::optional(DatePart{*month, true}) : std::nullopt;
}

WrittenTime read_plain_time(std::string_view text, const TimeZone& zone) {
  if (const std::optional<Instant> iso = parse_time(text, zone)) return {iso, iso, iso};
  Scanner scanner(text);
  std::array<DatePart, 3> parts;
  bool dotted = false;
  for (DatePart& part : parts) {
    dotted = scanner.take_any("/-., ").starts_with('.');
    const std::optional<DatePart> taken = take_date_part(scanner);
    if (!taken) return {};
    part = *taken;
  }
  scanner.take(".");
  const auto reading = [&](const DatePart& year, const DatePart& month,
                           const DatePart& day) -> std::optional<Instant> {
    if (year.is_month || day.is_month) return std::nullopt;
    const int century = year.is_year ? 0 : year.value < 70 ? 2000 : 1900;
    const auto date = make_date(century + year.value, month.value, day.value);
    return date ? finish_time(scanner, *date, zone) : std::nullopt;
  };
  const auto& [first, second, third] = parts;
  const WrittenTime readings{reading(third, second, first), reading(third, first, second),
                             reading(first, second, third)};
  const auto certain = [](std::optional<Instant> at) { return WrittenTime{at, at, at}; };
  if (first.is_year) return certain(readings.year_first);
  if (first.is_month) return certain(readings.month_first);
  // Nobody who writes dots puts the month first.
  if (second.is_month || dotted)
    return {readings.day_first, readings.day_first,
            third.is_year ? readings.day_first : readings.year_first, second.is_month};
  return readings;
}

std::optional<Instant> any_reading(const WrittenTime& time) {
  return time.day_first ? time.day_first : time.month_first ? time.month_first : time.year_first;
}

// Seconds or milliseconds, from 2001 to 2033.
std::optional<Instant> read_unix_time(std::string_view text) {
  const bool fits = text.starts_with('1') && (text.size() == 10 || text.size() == 13);
  const std::optional<long long> number = fits ? parse_integer(text) : std::nullopt;
  return number ? from_unix_seconds(*number / (text.size() == 13 ? 1000 : 1)) : std::nullopt;
}

}  // namespace

WrittenTime read_written_time(std::string_view text, const TimeZone& zone) {
  if (const WrittenTime plain = read_plain_time(text, zone); any_reading(plain)) return plain;
  if (const std::optional<Instant> at = read_unix_time(text)) return {at, at, at};
  // Only the second try drops a weekday, since "mar" is Tuesday as well as March.
  for (const std::string_view rest : {text, without_weekday(text)}) {
    const BareTime bare = without_time_words(rest);
    const WrittenTime local = read_plain_time(bare.text, zone);
    const std::optional<Instant> at = any_reading(local);
    if (!at) continue;
    if (bare.zone_name.empty() || zone.format("%Z", *at) == bare.zone_name) return local;
    const std::string_view offset = offset_of_zone(bare.zone_name);
    return offset.empty() ? WrittenTime{}
                          : read_plain_time(bare.text + " " + std::string(offset), zone);
  }
  return {};
}

}  // namespace regroup
