#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace regroup {

using Instant = std::chrono::sys_seconds;
using Moment = std::chrono::sys_time<std::chrono::milliseconds>;  // For scheduling.

[[nodiscard]] inline Instant to_instant(Moment moment) {
  return std::chrono::floor<std::chrono::seconds>(moment);
}
[[nodiscard]] inline long long unix_seconds(Instant at) { return at.time_since_epoch().count(); }

// An IANA time zone. Immutable and cheap to copy.
class TimeZone {
 public:
  TimeZone();  // UTC.
  [[nodiscard]] static std::optional<TimeZone> named(const std::string& name);

  [[nodiscard]] Instant to_utc(std::chrono::local_seconds local) const;
  [[nodiscard]] std::chrono::local_seconds to_local(Instant at) const;
  // `pattern` is as for strftime.
  [[nodiscard]] std::string format(const std::string& pattern, Instant at) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// Returns nullopt for a date that does not exist, or lies outside the years 1970 to 2199.
[[nodiscard]] std::optional<std::chrono::local_days> make_date(int year, int month, int day);
// Returns nullopt outside the years 1970 to 2199.
[[nodiscard]] std::optional<Instant> from_unix_seconds(long long seconds);

// Reads ISO 8601 and the forms close to it: a date, then optionally a time after "T" or a space,
// with or without seconds, a fraction (dropped) and an offset. A time without an offset is in
// `zone`.
[[nodiscard]] std::optional<Instant> parse_time(std::string_view text, const TimeZone& zone = {});

// As 2026-10-01T09:30:00Z.
[[nodiscard]] std::string format_time(Instant at);

// In its largest fitting unit, as "3 hours".
[[nodiscard]] std::string format_span(std::chrono::seconds span);

}  // namespace regroup
