#include "tests/support/workspace.hpp"

namespace regroup::calendar_test {
namespace {

estimator::Calendar calendar_of(const std::string& keys) {
  return project_from("{team_size: 1, calendar: {time_zone: Europe/Berlin, " + keys + "}}")
      .calendar;
}

TEST(Calendar, CountsWorkingHours) {
  struct Case {
    const char* keys;
    const char* from;
    const char* to;
    double hours;
  };
  const Case cases[] = {
      // Worked by hand. Berlin's clocks move on 2026-03-29 and 2026-10-25.
      {"days: mon-fri, hours: 09:00-17:00", "2026-03-02T00:00Z", "2026-03-09T00:00Z", 40},
      {"days: mon-fri, hours: 09:00-17:00", "2026-03-27T15:00Z", "2026-03-30T08:00Z", 2},
      {"days: mon-fri, hours: 09:00-17:00, holidays: [2026-03-03..2026-03-04]", "2026-03-02T00:00Z",
       "2026-03-09T00:00Z", 24},
      {"days: [sat], hours: 22:00-06:00", "2026-03-28T00:00Z", "2026-03-30T00:00Z", 7},
      {"days: [sat], hours: 22:00-06:00", "2026-10-24T00:00Z", "2026-10-26T00:00Z", 9},
      {"days: [fri], hours: 22:00-06:00, holidays: [2026-03-07]", "2026-03-06T00:00Z",
       "2026-03-08T00:00Z", 8},
      {"days: [Sunday]", "2026-03-28T00:00Z", "2026-03-31T00:00Z", 23},
      {"days: mon-fri, hours: 09:00-17:00", "2026-03-07T10:00Z", "2026-03-08T10:00Z", 0}};
  for (const Case& c : cases) {
    SCOPED_TRACE(std::string(c.keys) + c.from);
    const estimator::Calendar calendar = calendar_of(c.keys);
    EXPECT_DOUBLE_EQ(calendar.between(at_time(c.from), at_time(c.to)).count(), c.hours);
    EXPECT_DOUBLE_EQ(
        estimator::WorkClock(calendar, at_time(c.from), at_time(c.to)).read(at_time(c.to)).count(),
        c.hours);
  }
}

TEST(Calendar, StepsOverAWeekend) {
  const estimator::Calendar calendar = calendar_of("days: mon-fri, hours: 09:00-17:00");
  EXPECT_EQ(calendar.after(at_time("2026-03-27T15:00Z"), Hours{3}), at_time("2026-03-30T09:00Z"));
  EXPECT_EQ(calendar.next_working(at_time("2026-03-28T12:00Z")), at_time("2026-03-30T07:00Z"));
  EXPECT_EQ(calendar.next_working(at_time("2026-03-27T12:00Z")), at_time("2026-03-27T12:00Z"));
}

}  // namespace
}  // namespace regroup::calendar_test
