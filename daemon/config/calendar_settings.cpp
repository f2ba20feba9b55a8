#include "daemon/config/calendar_settings.hpp"

#include <cmath>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

using Rules = estimator::Calendar::Rules;

std::vector<std::string> ends_of_range(const Settings& range) {
  return split(replace_all(replace_all(*range.text(), "–", "-"), "—", "-"), '-');
}

std::size_t weekday_index(
    const std::string& name, const Settings& place,
    const std::string& examples = "a list such as [mon, tue, wed], or mon-fri") {
  static constexpr std::array<std::string_view, 7> names{
      "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};
  for (std::size_t day = 0; day < names.size(); ++day) {
    if (name.size() >= 3 && names.at(day).starts_with(lowercase(name))) return day;
  }
  place.fail_value("is no day; write " + examples);
}

void read_days(const Settings& days, Rules& rules) {
  if (!days) return;
  if (days.items().empty()) days.fail("has no working day; name at least one, such as mon");
  rules.days = {};
  for (const Settings& item : days.items()) {
    const std::vector<std::string> ends = ends_of_range(item);
    const std::size_t last =
        weekday_index(ends.size() == 1 || ends.size() == 2 ? ends.back() : "", item);
    for (std::size_t day = weekday_index(ends.front(), item); day != last; day = (day + 1) % 7) {
      rules.days.at(day) = true;
    }
    rules.days.at(last) = true;
  }
}

void read_hours(const Settings& hours, Rules& rules) {
  if (!hours) return;
  const std::vector<std::string> ends = ends_of_range(hours);
  const auto time_of_day = [&](std::size_t end) {
    Scanner text(ends.size() == 2 ? std::string_view(ends[end]) : "");
    const std::optional<int> hour = text.take_number(1, 2);
    const std::optional<int> minute = text.take(":") ? text.take_number(2, 2) : std::nullopt;
    if (!hour || !minute || !text.done() || *minute > 59 || *hour * 60 + *minute > 24 * 60) {
      hours.fail_value(
          R"(is no range of hours; write one on the 24-hour clock, such as "09:00-17:00")");
    }
    return std::chrono::minutes{(*hour * 60 + *minute) % (24 * 60)};
  };
  rules.opens = time_of_day(0);
  rules.closes = time_of_day(1);
}

void read_holidays(const Settings& holidays, Rules& rules) {
  for (const Settings& item : holidays.items()) {
    const std::string text = *item.text();
    const std::size_t dots = text.find("..");
    const std::optional<Instant> first = parse_time(trim(text.substr(0, dots)));
    const std::optional<Instant> last =
        dots == std::string::npos ? first : parse_time(trim(text.substr(dots + 2)));
    if (!first || !last || *last < *first || *last - *first > std::chrono::days{366}) {
      item.fail_value("is no date; write 2026-12-25, or up to a year as 2026-12-24..2026-12-31");
    }
    for (Instant day = *first; day <= *last; day += std::chrono::days{1}) {
      rules.holidays.emplace_back(std::chrono::floor<std::chrono::days>(day.time_since_epoch()));
    }
  }
}

}  // namespace

void read_calendar(const Settings& settings, Project& project) {
  if (!settings) return;
  Rules rules{.time_zone = settings["time_zone"].text().value_or("UTC")};
  const std::optional<TimeZone> zone = TimeZone::named(rules.time_zone);
  if (!zone)
    settings["time_zone"].fail_value("is no time zone; write a name such as Europe/Berlin");
  read_days(settings["days"], rules);
  read_hours(settings["hours"], rules);
  read_holidays(settings["holidays"], rules);
  project.zone = *zone;
  project.calendar = estimator::Calendar(std::move(rules));
}

Recurrence read_weekday(const Settings& day) {
  return weekly_on(static_cast<int>(weekday_index(*day.text(), day, "one such as mon, or off")));
}

tl::expected<std::chrono::weeks, std::string> parse_sprint_length(std::string_view text) {
  constexpr int most_weeks = 8;
  const double weeks = parse_duration(text).value_or(Seconds{0}) / std::chrono::weeks{1};
  if (weeks < 1 || weeks > most_weeks || weeks != std::floor(weeks))
    return tl::unexpected<std::string>(
        "is no sprint's length; write 1 to 8 whole weeks, such as 2w");
  return std::chrono::weeks{static_cast<int>(weeks)};
}

std::optional<Recurrence> read_sprints(const Settings& sprints, const TimeZone& zone) {
  if (!sprints) return std::nullopt;
  if (!sprints.is_map())
    sprints.fail("needs a length and a date; write {every: 2w, planning: 2026-01-05}");
  const Settings every = sprints.required("every", "2w");
  const auto length = parse_sprint_length(*every.text());
  if (!length) every.fail_value(length.error());
  return Recurrence{zone.to_local(*read_time(sprints.required("planning", "2026-01-05"), zone)),
                    *length};
}

std::optional<Instant> read_time(const Settings& value, const TimeZone& zone) {
  if (!value) return std::nullopt;
  const std::optional<Instant> at = parse_time(*value.text(), zone);
  if (!at)
    value.fail_value("is no date; write the year first, as 2026-10-01 or 2026-10-01T09:30:00Z");
  return at;
}

}  // namespace regroup
