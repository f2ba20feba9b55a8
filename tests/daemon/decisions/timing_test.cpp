// Sprints, snoozes without a call, working hours and the digest. Day 0 is Monday, 2 March 2026.
#include <fmt/format.h>

#include "daemon/advisor/schedule.hpp"
#include "daemon/store/files.hpp"
#include "daemon/web/gate.hpp"
#include "tests/support/running_daemon.hpp"
#include "tests/support/two_trackers.hpp"

namespace regroup::timing_test {
namespace {

using namespace std::chrono_literals;

constexpr const char* office = ", calendar: {days: mon-fri, hours: 09:00-17:00}";

class Timing : public testing::Test, public TwoTrackers {
 protected:
  void in_sprints(const std::string& more = "") {
    settings(office + (", sprints: {every: 2w, planning: 2026-01-05}" + more));
    round();
  }
  void in_working_hours(const std::string& more = "") {
    settings(office + (", alerts: {working_hours_only: true" + more + "}"));
    round();
  }
  void go_to(double day) { pass(*parse_time(monday) + Seconds{day * 86400} - now()); }
  // Runs a round on each of those days, and returns the events that were sent, as "14 coordinate".
  Words rounds(const std::vector<double>& days) {
    Words sent;
    for (const double day : days) {
      const std::size_t before = events().size();
      go_to(day);
      round();
      for (const Words all = events(); const std::string& event : std::span(all).subspan(before))
        sent.push_back(fmt::format("{} {}", day, event));
    }
    return sent;
  }
  void open_on(double day, int count) {
    go_to(day);
    quick.add(count, now());
  }
  bool gate_is_shut() {
    const Config config = load_config(path("regroup.yaml"));
    Database database = open_for_reading(config.database);
    return gate_of(database, config.projects.front(), now()).closed;
  }
  std::string last(const char* field) { return posts().back()["data"][field].text(); }
};

TEST(Plannings, KeepTheirLocalTimeAndAvoidHolidays) {
  const Project project = project_from(
      "{team_size: 5, sprints: {every: 2w, planning: '2026-11-09T10:00'}, calendar: {time_zone: "
      "Europe/Berlin, days: mon-fri, hours: 09:00-17:00, holidays: [2026-04-13]}}");
  Words plannings;
  for (Instant at = *parse_time("2026-03-10"); plannings.size() < 4;)
    plannings.push_back(format_time(at = next_occurrence(project, *project.sprints, at)));
  EXPECT_THAT(plannings, ElementsAre("2026-03-16T09:00:00Z", "2026-03-30T08:00:00Z",
                                     "2026-04-14T07:00:00Z", "2026-04-27T08:00:00Z"));
  EXPECT_EQ(last_occurrence(project, *project.sprints, *parse_time("2026-04-13T12:00Z")),
            parse_time("2026-03-30T08:00Z"));
}

TEST_F(Timing, BadSettingsNameTheRemedy) {
  for (const auto& [keys, remedy] :
       {std::pair{"sprints: 2w", "{every: 2w, planning: 2026-01-05}"},
        {"sprints: {every: 10d, planning: 2026-01-05}", "1 to 8 whole weeks"},
        {"sprints: {every: 9w, planning: 2026-01-05}", "1 to 8 whole weeks"},
        {"sprints: {every: 2w}", "planning"},
        {"sprints: {every: 2w, planning: monday}", "year first"},
        {"sprints: {every: 2w, planning: 2026-01-05}, decide: at_release", "remove one of the two"},
        {"alerts: {digest: true}", "such as mon, or off"}}) {
    settings(std::string(", ") + keys);
    EXPECT_THAT(run({"check"}).err, HasSubstr(remedy)) << keys;
  }
}

TEST_F(Timing, ACallComesAtThePlanningAndEndsAtTheNext) {
  in_sprints();
  open_on(1, 12);
  EXPECT_THAT(rounds({1, 13}), IsEmpty());
  EXPECT_THAT(run({"status", "app"}).said(),
              AllOf(HasSubstr("a call can open at the planning on 2026-03-16"),
                    HasSubstr("likely at the planning on 2026-03-16")));
  EXPECT_THAT(run({"fit", "app"}).said(), HasSubstr("at plannings lowers it by 1.2"));
  EXPECT_THAT(rounds({14, 18}), ElementsAre("14 coordinate"));
  // By hand: (40 + 12 × 4) hours over ten people is 1.1 of the sprint's ten days.
  EXPECT_THAT(last("action"), AllOf(HasSubstr("into this sprint"), HasSubstr("11% of the sprint")));
  EXPECT_FALSE(gate_is_shut());
  EXPECT_THAT(rounds({21, 25}), ElementsAre("21 reminder"));
  EXPECT_TRUE(gate_is_shut());
  EXPECT_THAT(rounds({28}), ElementsAre("28 clear"));
  EXPECT_EQ(last("outcome"), "lapsed");
  open_on(29, 12);
  EXPECT_THAT(rounds({29, 42, 49, 56}), ElementsAre("42 coordinate", "56 clear"));
}

TEST_F(Timing, HalfAListWaitsForThePlanningWhichThenComparesAtOnce) {
  in_sprints();
  open_on(1, 12);
  rounds({14});
  go_to(15);
  close(quick, 7);
  open_on(16, 10);
  EXPECT_THAT(rounds({16, 21, 25, 28}), ElementsAre("28 clear", "28 coordinate"));
  EXPECT_EQ(posts().at(1)["data"]["outcome"].text(), "partly");
  EXPECT_THAT(posts().at(1)["data"]["reason"].text(), HasSubstr("It follows at once"));
  EXPECT_EQ(posts().back()["faults"].integer(), 10);
}

TEST_F(Timing, APlanningComparesOnceAndASetLapseOverrulesIt) {
  in_sprints(", alerts: {lapse_after: 3w}");
  rounds({14});
  open_on(14.1, 12);
  EXPECT_THAT(rounds({14.1, 15, 28, 35, 42, 49}),
              ElementsAre("28 coordinate", "35 reminder", "49 clear"));
}

TEST_F(Timing, AStaleSourcePutsOffThePlanningByTwoWorkingDaysAtMost) {
  in_sprints(", alerts: {stale_after: off}");
  open_on(1, 12);
  rounds({1});
  const auto fail_until = [&](double day) {
    breaks = [this, end = *parse_time(monday) + Seconds{day * 86400}](const HttpRequest& request) {
      return now() < end && request.url.starts_with("http://slow");
    };
  };
  fail_until(16.5);
  EXPECT_THAT(rounds({14, 15, 17}), IsEmpty());
  fail_until(28.5);
  EXPECT_THAT(rounds({28, 29}), ElementsAre("29 coordinate"));
}

TEST_F(Timing, NotThisSprintWithdrawsTheCallAndKeepsItsFaults) {
  in_sprints();
  open_on(1, 12);
  rounds({14});
  go_to(14.1);
  json({"snooze", "app", "--for", "1d"});
  EXPECT_EQ(status()["state"].text(), "due");
  // Each reaches the next planning, and the last goes beyond it.
  for (const auto& [end, next_call] : {std::pair{Words{"--for", "2w"}, 28},
                                       {{"--until", "2026-04-13"}, 42},
                                       {{"--until", "2026-05-01"}, 70}}) {
    pass(1h);
    EXPECT_THAT(run({"snooze", "app", end[0], end[1], "--by", "Ana"}).said(),
                HasSubstr("the call is withdrawn"));
    round();
    EXPECT_THAT(last("text"), HasSubstr("Not this sprint"));
    EXPECT_EQ(last("detail"), "Put off by Ana.");
    EXPECT_THAT(rounds({next_call - 13.0, next_call - 9.0, next_call + 0.0}),
                ElementsAre(fmt::format("{} coordinate", next_call)));
    EXPECT_EQ(posts().back()["faults"].integer(), 12);
  }
}

TEST_F(Timing, TheFinalCallIgnoresPlanningsAndSnoozes) {
  in_sprints(", modules: 1, release_process: {type: poisson, mean: 8h}");
  json({"snooze", "app", "--for", "4w"});
  open_on(3, 2);
  import_rows(fmt::format("release,1,{}\n", format_time(now())));
  EXPECT_THAT(rounds({3, 4}), ElementsAre("3 coordinate", "4 reminder"));
  EXPECT_TRUE(gate_is_shut());
}

TEST_F(Timing, ASnoozeWithoutACallNeedsAnEndAndCanBeTakenBack) {
  settings(", alerts: {warn_at: 0.5}");
  round();
  EXPECT_THAT(run({"snooze", "app"}).err, HasSubstr("say for how long"));
  EXPECT_THAT(run({"snooze", "app", "--undo"}).err, HasSubstr("is not snoozed"));
  json({"snooze", "app", "--until", "2026-04-01"});
  open_on(1, 12);
  EXPECT_THAT(rounds({1, 5}), IsEmpty());
  EXPECT_EQ(status()["snoozed_until"].text(), "2026-04-01T00:00:00Z");
  EXPECT_EQ(status()["next_coordination"]["earliest"].text(), "2026-04-01T00:00:00Z");
  json({"snooze", "app", "--undo"});
  EXPECT_THAT(rounds({5}), ElementsAre("5 coordinate"));
  json({"snooze", "app", "--for", "1w"});
  json({"snooze", "app", "--undo"});
  EXPECT_TRUE(gate_is_shut());
  EXPECT_THAT(rounds({5.1}), IsEmpty());
}

TEST_F(Timing, ASnoozeRunsOutOnTimeAndItsReminderWaitsForWork) {
  in_working_hours();
  open_on(4, 10);
  rounds({4});
  json({"snooze", "app", "--until", "2026-03-07T12:00"});
  EXPECT_THAT(rounds({6}), IsEmpty());
  EXPECT_EQ(status()["snoozed_until"].text(), "");
  EXPECT_THAT(rounds({7}), ElementsAre("7 reminder"));
}

TEST_F(Timing, ACallOpensAtTheNextShiftWithTheFaultsOfThatMoment) {
  in_working_hours(", warn_at: 0.5");
  RunningDaemon daemon(*this);
  daemon.pass(5 * 24h, 6h);
  quick.add(10, now());
  daemon.pass(24h, 6h);
  EXPECT_FALSE(gate_is_shut());
  EXPECT_EQ(status()["state"].text(), "developing");
  quick.add(2, now());
  daemon.pass(24h, 1h);
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  EXPECT_EQ(posts().back()["faults"].integer(), 12);
}

TEST_F(Timing, HeldMessagesAreWordedWhenTheyGoOut) {
  in_working_hours(", warn_at: 0.5");
  open_on(5, 6);
  rounds({5});
  open_on(6, 1);
  EXPECT_THAT(rounds({6, 7}), ElementsAre("7 warning"));
  EXPECT_EQ(posts().back()["faults"].integer(), 7);
  open_on(11, 3);
  rounds({11});
  go_to(12);
  close(quick, 9);
  EXPECT_THAT(rounds({12}), IsEmpty());
  EXPECT_FALSE(gate_is_shut());
  open_on(13, 2);
  close(quick, 1);
  EXPECT_THAT(rounds({13, 14}), ElementsAre("14 clear"));
  EXPECT_EQ(last("text"), "All clear: 10 of 10 listed faults closed");
  EXPECT_THAT(last("reason"), HasSubstr("2 newer faults count"));
}

TEST_F(Timing, AnOutageThatEndsBeforeTheNextShiftIsNotReported) {
  in_working_hours();
  breaks = [](const HttpRequest& request) { return request.url.starts_with("http://slow"); };
  EXPECT_THAT(rounds({5, 6}), IsEmpty());
  const auto outage = std::exchange(breaks, nullptr);
  EXPECT_THAT(rounds({6.5, 7}), IsEmpty());
  breaks = outage;
  EXPECT_THAT(rounds({12, 13, 14}), ElementsAre("14 stale"));
  EXPECT_THAT(last("text"), HasSubstr("No good poll for 7 days"));
}

TEST_F(Timing, TheDigestCoversOneWeekAndSkipsCallsAndQuietWeeks) {
  go_to(-70);
  quick.add(3, now());  // Before the start, so they are backlog.
  quick.items.back().label = "P0";
  go_to(0);
  settings(office + std::string(", alerts: {digest: mon}"));
  round();
  open_on(1, 4);
  close(quick, 1);
  EXPECT_THAT(rounds({1, 6, 7, 8, 14}), ElementsAre("7 digest"));
  EXPECT_EQ(last("text"), "The week in faults: 4 counted faults, threshold 10");
  EXPECT_THAT(last("reason"), AllOf(HasSubstr("4 faults were opened and 1 closed"),
                                    HasSubstr("holds 2 open faults, 1 fewer than a week ago"),
                                    HasSubstr("likely around 2026-")));
  EXPECT_THAT(posts().back()["data"]["items"].items(), SizeIs(1));
  open_on(15, 1);
  EXPECT_THAT(rounds({22, 22.1}), ElementsAre("22 digest"));
  open_on(23, 1);
  EXPECT_THAT(rounds({32}), IsEmpty()) << "the next is only days away";
  open_on(32, 4);
  rounds({32});
  json({"ack", "app"});
  EXPECT_THAT(rounds({35}), IsEmpty());
}

class Silence : public Timing {
 protected:
  // A lasting fault came every other day for a year. The last `counted` of them count.
  void go_quiet_after(int counted, const std::string& source) {
    for (int day = -364; day < 0; day += 2) quick.add(1, now() + std::chrono::days{day});
    configure(fmt::format("team_size: 10, start: {}, sources: [{}]",
                          format_time(now() - std::chrono::days{2 * counted}), source));
  }
  Words half_a_year() {
    std::vector<double> days;
    for (int day = 0; day < 182; day += 7) days.insert(days.end(), {day + 0.0, day + 3.0});
    Words sent = rounds(days);
    sent.resize(std::min<std::size_t>(sent.size(), 1));
    return sent;
  }
  std::string server() { return replace_all(quick.settings(), "tracker", "quick"); }
};

TEST_F(Silence, OpensACallOnAMondayOnceTheFaultsHaveCostAStop) {
  go_quiet_after(13, server());
  const Words sent = half_a_year();
  ASSERT_THAT(sent, ElementsAre(HasSubstr("coordinate")));
  EXPECT_EQ(std::stod(sent[0]) / 7, std::floor(std::stod(sent[0]) / 7));
  EXPECT_GT(std::stod(sent[0]), 0);
}

TEST_F(Silence, LowersTheThresholdButDoesNotStopATeamForOneFault) {
  go_quiet_after(1, server());
  round();
  const double before = *status()["threshold"].number();
  EXPECT_THAT(half_a_year(), IsEmpty());
  EXPECT_LT(*status()["threshold"].number(), 0.7 * before);
  EXPECT_EQ(status()["last_event"].text(), "2026-02-28T09:00:00Z");
}

TEST_F(Silence, AddsNoLineToTheHistoryForAFewMinutes) {
  go_quiet_after(1, server());
  pass(1h);  // A fault leaves the fit's window on the hour.
  round();
  json({"snooze", "app", "--for", "1h"});
  pass(1min);
  round();
  json({"snooze", "app", "--undo"});
  EXPECT_THAT(json({"history", "app"}).items(), SizeIs(1));
}

TEST_F(Silence, IsNoDataInAFile) {
  go_quiet_after(13, "{type: file, path: bugs.csv}");
  std::string rows = "kind,id,at,closed_at,title\n";
  for (const FakeTracker::Item& item : quick.items)
    rows += fmt::format("fault,{},{},,\n", item.number, format_time(item.created));
  write("bugs.csv", rows);
  round();
  const JsonView before = status();
  EXPECT_NE(before["next_coordination"]["at"].text(), "");
  EXPECT_THAT(half_a_year(), IsEmpty());
  EXPECT_EQ(status()["threshold"].number(), before["threshold"].number());
  EXPECT_EQ(status()["next_coordination"]["at"].text(), "");
  EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("its newest event is"));
}

}  // namespace
}  // namespace regroup::timing_test
