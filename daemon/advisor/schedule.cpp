#include "daemon/advisor/schedule.hpp"

#include <utility>

namespace regroup {
namespace {

// The last occurrence at or before `at`, and the first after it.
std::pair<Instant, Instant> occurrences_around(const Project& project, const Recurrence& rule,
                                               Instant at) {
  const auto occurrence = [&](std::int64_t number) {
    return project.calendar.next_working(project.zone.to_utc(rule.any + number * rule.every));
  };
  // Holidays can move an occurrence far ahead, so start beyond `at` and go back.
  std::int64_t number = (project.zone.to_local(at) - rule.any) / rule.every + 1;
  while (occurrence(number) > at) --number;
  return {occurrence(number), occurrence(number + 1)};
}

}  // namespace

Instant last_occurrence(const Project& project, const Recurrence& rule, Instant at) {
  return occurrences_around(project, rule, at).first;
}

Instant next_occurrence(const Project& project, const Recurrence& rule, Instant at) {
  return occurrences_around(project, rule, at).second;
}

Instant half_way(const Project& project, const Recurrence& rule, Instant at) {
  const estimator::Calendar& calendar = project.calendar;
  const auto [last, next] = occurrences_around(project, rule, at);
  return calendar.next_working(calendar.after(last, calendar.between(last, next) / 2));
}

}  // namespace regroup
