#include "connectors/base/time.hpp"

#include <cctz/civil_time.h>
#include <cctz/time_zone.h>
#include <fmt/format.h>

#include "connectors/base/clock_time.hpp"
#include "connectors/base/text.hpp"

namespace regroup {

struct TimeZone::Data {
  cctz::time_zone zone;
};

TimeZone::TimeZone() = default;

std::optional<TimeZone> TimeZone::named(const std::string& name) {
  Data data;
  // Refuse paths: cctz would read whatever file they name.
  if (name.empty() || name.starts_with('/') || name.find_first_of(".:") != std::string::npos ||
      !cctz::load_time_zone(name, &data.zone)) {
    return std::nullopt;
  }
  TimeZone zone;
  zone.data_ = std::make_shared<const Data>(data);
  return zone;
}

Instant TimeZone::to_utc(std::chrono::local_seconds local) const {
  if (!data_) return Instant{local.time_since_epoch()};
  return cctz::convert(cctz::civil_second(1970) + local.time_since_epoch().count(), data_->zone);
}

std::chrono::local_seconds TimeZone::to_local(Instant at) const {
  const std::chrono::seconds offset{data_ ? data_->zone.lookup(at).offset : 0};
  return std::chrono::local_seconds{at.time_since_epoch() + offset};
}

std::string TimeZone::format(const std::string& pattern, Instant at) const {
  return cctz::format(pattern, at, data_ ? data_->zone : cctz::utc_time_zone());
}

std::optional<std::chrono::local_days> make_date(int year, int month, int day) {
  if (year < 1970 || year > 2199 || month < 1 || month > 12 || day < 1 || day > 31) {
    return std::nullopt;
  }
  const std::chrono::year_month_day date = std::chrono::year{year} / month / day;
  if (!date.ok()) return std::nullopt;
  return std::chrono::local_days{date};
}

std::optional<Instant> from_unix_seconds(long long seconds) {
  constexpr Instant end = std::chrono::sys_days{std::chrono::year{2200} / 1 / 1};
  if (seconds < 0 || seconds >= unix_seconds(end)) return std::nullopt;
  return Instant{std::chrono::seconds{seconds}};
}

std::optional<Instant> parse_time(std::string_view text, const TimeZone& zone) {
  Scanner scanner(trim(text));
  const std::optional<int> year = scanner.take_number(4, 4);
  if (!year || scanner.take_any("-/.").size() != 1) return std::nullopt;
  const std::optional<int> month = scanner.take_number(1, 2);
  if (!month || scanner.take_any("-/.").size() != 1) return std::nullopt;
  const auto date = make_date(*year, *month, scanner.take_number(1, 2).value_or(0));
  return date ? finish_time(scanner, *date, zone) : std::nullopt;
}

std::string format_time(Instant at) {
  const auto day = std::chrono::floor<std::chrono::days>(at);
  const std::chrono::year_month_day date{day};
  const std::chrono::hh_mm_ss time{at - day};
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     time.hours().count(), time.minutes().count(), time.seconds().count());
}

std::string format_span(std::chrono::seconds span) {
  const long long seconds = std::max<long long>(span.count(), 0);
  constexpr long long minute = 60;
  constexpr long long hour = 60 * minute;
  constexpr long long day = 24 * hour;
  if (seconds < 2 * minute) return counted(seconds, "second");
  if (seconds < 2 * hour) return counted(seconds / minute, "minute");
  if (seconds < 2 * day) return counted(seconds / hour, "hour");
  if (seconds < 730 * day) return counted(seconds / day, "day");
  return counted(seconds / (365 * day), "year");
}

}  // namespace regroup
