#include "daemon/report/before_and_after.hpp"

#include "tests/support/workspace.hpp"

namespace regroup::before_and_after_test {
namespace {

using std::chrono::days;

Instant day(int number) { return Instant{days{20'000 + number}}; }

// Each fault as the days on which it was opened and closed; -1 if it is open.
History history_of(const std::vector<std::pair<int, int>>& faults) {
  History history;
  for (const auto& [opened, closed] : faults) {
    history.faults.push_back(
        {.opened = day(opened), .closed = closed < 0 ? std::nullopt : std::optional(day(closed))});
  }
  return history;
}

TEST(BeforeAndAfter, SeesEachPeriodOnlyUpToItsEnd) {
  const History history = history_of({{0, -1},
                                      {110, 120},
                                      {120, 201},
                                      {130, 170},
                                      {190, 201},
                                      {210, 212},
                                      {220, 226},
                                      {299, 300}});
  const auto [before, after] = before_and_after(history, day(200)).value();
  EXPECT_EQ(before.from, day(100));
  // By hand: lives of 10, 40, over 10 and over 80 days. The call closes the last two.
  EXPECT_EQ(before.opened, 4);
  EXPECT_EQ(before.open_at_end, 3);
  EXPECT_DOUBLE_EQ(before.mean_open, (100 + 10 + 80 + 40 + 10) / 100.0);
  EXPECT_EQ(before.open_after_four_weeks, 0.75);
  EXPECT_EQ(before.median_time_to_close, days{40});
  EXPECT_EQ(after.open_at_end, 1);
  EXPECT_EQ(after.open_after_four_weeks, 0);
  EXPECT_EQ(after.median_time_to_close, days{2});
}

TEST(BeforeAndAfter, ClaimsNothingThatWasNotSeen) {
  History history = history_of({{0, -1}, {95, -1}, {101, -1}, {110, -1}});
  const ObservedPeriod after = before_and_after(history, day(100))->after;
  EXPECT_FALSE(after.open_after_four_weeks || after.median_time_to_close);
  EXPECT_FALSE(before_and_after(history, day(110)));
  history.whole_since = day(97);
  EXPECT_EQ(before_and_after(history, day(100))->before.from, day(97));
}

TEST(BeforeAndAfter, IsInTheReportOnceACallHasEnded) {
  Workspace work;
  work.configure(Workspace::threshold_of_ten);
  work.add_faults(1);
  work.pass(days{10});
  work.add_faults(9);
  EXPECT_THAT(work.run({"report", "app"}).out, Not(HasSubstr("Did it help?")));
  work.pass(days{2});
  work.close_faults(9);
  EXPECT_THAT(work.run({"report", "app"}).out,
              AllOf(HasSubstr("Did it help?"), HasSubstr("no cause"), HasSubstr("9 of 10 closed"),
                    Not(HasSubstr("never coordinate"))));
}

}  // namespace
}  // namespace regroup::before_and_after_test
