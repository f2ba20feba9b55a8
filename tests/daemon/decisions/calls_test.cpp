#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::calls_test {
namespace {

using namespace std::chrono_literals;

class Calls : public testing::Test, public Workspace {
 protected:
  Calls() { settings(""); }
  void settings(const std::string& more) { configure(threshold_of_ten + more); }
  std::string state() { return status()["state"].text(); }
  void wait(Seconds time) {
    pass(time);
    round();
  }
  void release(int number) {
    pass(1h);
    import_rows(fmt::format("release,{},{}\n", number, format_time(now())));
    round();
  }
};

TEST_F(Calls, AlertOnceAtTheThresholdAndDoNotFlap) {
  add_faults(9);
  EXPECT_THAT(events(), IsEmpty());
  add_faults(1);
  for (int i = 0; i < 3; ++i) {
    close_faults(1);
    add_faults(1);
  }
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  const JsonView alert = posts().front();
  EXPECT_EQ(alert["project"].text(), "app");
  EXPECT_EQ(alert["faults"].integer(), 10);
  EXPECT_NEAR(*alert["threshold"].number(), 10, 0.01);
  EXPECT_THAT(alert["data"]["reason"].text(),
              AllOf(HasSubstr("about 10 person-hours a week"), HasSubstr("costs 40, once")));
  EXPECT_EQ(json({"explain", alert["data"]["recommendation"].text()})["decision"].text(),
            "coordinate");
}

TEST_F(Calls, AtASetPaceRemindThreeTimesAndThenOnlyOnGrowth) {
  settings(", alerts: {remind_every: 1d}");
  add_faults(10);
  wait(23h);
  EXPECT_THAT(events(), SizeIs(1));
  for (int day = 0; day < 6; ++day) wait(24h);
  add_faults(9);
  EXPECT_THAT(events(), ElementsAre("coordinate", "reminder", "reminder", "reminder"));
  add_faults(1);
  EXPECT_THAT(events(), SizeIs(5));
}

TEST_F(Calls, RemindInWorkingHoursAndHoldAlertsIfAsked) {
  settings(", calendar: {days: mon-fri, hours: 09:00-17:00}, alerts: {working_hours_only: true}");
  pass(5 * 24h);
  add_faults(10);
  wait(47h);
  EXPECT_THAT(events(), IsEmpty());
  wait(1h);
  wait(12h);
  EXPECT_THAT(events(), ElementsAre("coordinate"));
  wait(12h);
  EXPECT_THAT(events(), ElementsAre("coordinate", "reminder"));
}

TEST_F(Calls, AckEndsRemindersAndSnoozePutsThemOff) {
  EXPECT_EQ(run({"ack", "app"}).status, 1);
  add_faults(10);
  json({"snooze", "app", "--for", "3d"});
  wait(71h);
  EXPECT_THAT(events(), SizeIs(1));
  wait(1h);
  json({"ack", "app", "--by", "lead", "--note", "on it"});
  wait(100h);
  EXPECT_THAT(events(), ElementsAre("coordinate", "reminder"));
  EXPECT_EQ(state(), "coordinating");
  EXPECT_THAT(run({"history", "app"}).out,
              AllOf(HasSubstr("ack by lead: on it"), HasSubstr("\"reminder\" to hook, delivered")));
}

TEST_F(Calls, ClearAtATenthOrLeaveItAtHalfAndMoveTheRestToTheBacklog) {
  add_faults(12);
  close_faults(10);
  EXPECT_EQ(state(), "due");
  close_faults(2);
  add_faults(14);
  pass(1h);
  close_faults(10);
  add_faults(3);
  wait(71h);
  EXPECT_EQ(status()["episode"]["listed"].integer(), 14);
  EXPECT_EQ(status()["episode"]["remaining"].integer(), 4);
  EXPECT_THAT(run({"status"}).said(), HasSubstr("10 of 14 listed faults closed"));
  wait(1h);  // Over half is closed, and nothing has been for three days.
  ASSERT_THAT(events(), ElementsAre("coordinate", "clear", "coordinate", "clear"));
  EXPECT_EQ(posts()[1]["data"]["outcome"].text(), "fixed");
  const JsonView ending = posts().back();
  EXPECT_EQ(ending["data"]["outcome"].text(), "partly");
  EXPECT_EQ(ending["faults"].integer(), 4);
  EXPECT_THAT(ending["data"]["text"].text(), HasSubstr("4 open faults went to the backlog"));
  EXPECT_EQ(status()["faults"].integer(), 3);
  EXPECT_EQ(status()["backlog"].integer(), 4);
  for (const Words& command : {Words{"status"},
                               {"history", "app"},
                               {"report", "app"},
                               {"explain", ending["data"]["recommendation"].text()}})
    EXPECT_THAT(run(command).said(), AllOf(HasSubstr("partly done"), HasSubstr("10 of 14")))
        << command[0];
  EXPECT_THAT(run({"report", "app"}).out, HasSubstr("Past calls"));
}

TEST_F(Calls, AFixThatIsReopenedAfterTheAllClearCountsAgain) {
  add_faults(10);
  close_faults(10);
  import_rows(fmt::format("fault,F0,{},,Fault 0\n", monday));
  EXPECT_EQ(status()["faults"].integer(), 1);
}

TEST_F(Calls, ALapseIsNoAllClearAndNamesThePriceThatHalvesTheCalls) {
  add_faults(10);
  add_faults(2);
  wait(28 * 24h);
  ASSERT_THAT(events(), ElementsAre("coordinate", "clear"));
  const JsonView lapse = posts().back();
  EXPECT_EQ(lapse["data"]["outcome"].text(), "lapsed");
  EXPECT_EQ(lapse["faults"].integer(), 12);
  EXPECT_THAT(lowercase(network.requests.back().body), Not(HasSubstr("all clear")));
  // Calls come every √(2K/(ah)), so four times the price halves them.
  EXPECT_THAT(lapse["data"]["reason"].text(), HasSubstr("\"switch_hours\" from 4 to 16"));
}

TEST_F(Calls, NameAStandingBacklogAndQuoteNoPrice) {
  std::string rows = "kind,id,at\n";
  for (int i = 0; i < 30; ++i) rows += fmt::format("fault,{},2021-05-17\n", i);
  const auto hint = AllOf(HasSubstr("go back to 2021-05-17"), HasSubstr("start: 2026-03-02"),
                          Not(HasSubstr("person-hours")));
  EXPECT_THAT(run({"import", "app", write("old.csv", rows)}).said(), hint);
  round();
  EXPECT_TRUE(posts().at(0)["data"]["standing_backlog"].is_true());
  EXPECT_THAT(network.requests.at(0).body, hint);
  EXPECT_THAT(run({"status"}).said(), hint);
}

TEST_F(Calls, ShowPeopleTheWholeCountThatMeetsTheThreshold) {
  configure("team_size: 10, fault_growth: {per_week: 1.3}");  // √104 = 10.2
  add_faults(11);
  EXPECT_THAT(posts().at(0)["data"]["text"].text(),
              testing::EndsWith("11 open faults, threshold 11"));
  for (const Words& command :
       {Words{"status"}, {"history", "app"}, {"explain", "1"}, {"fit", "app"}})
    EXPECT_THAT(run(command).said(), Not(HasSubstr("10.2"))) << command[0];
  EXPECT_NEAR(*status()["threshold"].number(), 10.198, 0.001);
}

TEST_F(Calls, DoneCanBeUndoneWithoutASecondAlert) {
  add_faults(11);
  EXPECT_EQ(json({"done", "app"})["moved_to_backlog"].integer(), 11);
  add_faults(1);
  EXPECT_EQ(status()["faults"].integer(), 1);
  json({"done", "app", "--undo"});
  round();
  EXPECT_EQ(state(), "due");
  EXPECT_EQ(status()["faults"].integer(), 12);
  EXPECT_THAT(events(), ElementsAre("coordinate"));
  EXPECT_EQ(run({"done", "app", "--undo"}).status, 1);
}

TEST_F(Calls, UndoingLosesNoAlert) {
  add_faults(6);
  json({"done", "app"});
  add_faults(6);
  json({"done", "app", "--undo"});
  json({"done", "app"});  // Before the daemon has sent the call.
  json({"done", "app", "--undo"});
  round();
  EXPECT_THAT(events(), ElementsAre("coordinate"));
}

TEST_F(Calls, TheLastReleaseLeavesAnOpenCallAsItIs) {
  settings(", modules: 1");
  add_faults(10);
  release(1);
  close_faults(6);
  wait(72h);
  EXPECT_THAT(events(), ElementsAre("coordinate", "clear"));
}

TEST_F(Calls, SurviveSettingsThatDoNotMoveTheThreshold) {
  add_faults(10);
  close_faults(3);
  settings(", costs: {fix_hours: 5}");
  round();
  EXPECT_EQ(state(), "due");
}

TEST_F(Calls, SettingsAloneOpenNothingAndMayWithdraw) {
  add_faults(8);
  settings(", costs: {switch_hours: 1}");
  round();
  EXPECT_EQ(state(), "developing");
  add_faults(1);
  settings(", costs: {switch_hours: 1000}");
  round();
  EXPECT_THAT(events(), ElementsAre("coordinate", "withdrawn"));
  EXPECT_EQ(state(), "developing");
  EXPECT_EQ(status()["faults"].integer(), 9);
}

TEST_F(Calls, AReopenedFaultCrosses) {
  add_faults(1);
  close_faults(1);
  add_faults(9);
  import_rows(fmt::format("fault,F0,{},,Fault 0\n", monday));
  round();
  EXPECT_THAT(events(), ElementsAre("coordinate"));
}

TEST_F(Calls, AtReleaseWaitsForARelease) {
  settings(", decide: at_release");
  add_faults(30);
  EXPECT_THAT(events(), IsEmpty());
  release(1);
  EXPECT_THAT(events(), ElementsAre("coordinate"));
}

TEST_F(Calls, TheLastReleaseCallsOnceAndThenTheProjectRolls) {
  settings(", modules: 2, release_process: {type: poisson, mean: 1d}");
  add_faults(2);
  release(1);
  EXPECT_THAT(events(), IsEmpty());
  release(2);
  json({"done", "app"});
  add_faults(2);
  release(3);
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  EXPECT_TRUE(posts().front()["data"]["final"].is_true());
  EXPECT_GT(status()["threshold"].number(), 8);
  EXPECT_THAT(run({"status"}).said(), HasSubstr("goes on without a last one"));
}

TEST_F(Calls, APenaltyLetsAFewFaultsShip) {
  settings(", modules: 1, costs: {penalty_hours: 14}");
  add_faults(3);  // F_M = 40/(14 − 4).
  release(1);
  EXPECT_THAT(events(), IsEmpty());
}

TEST_F(Calls, WarnOnceIfAsked) {
  settings(", alerts: {warn_at: 75%}");
  for (int i = 0; i < 10; ++i) add_faults(1);
  ASSERT_THAT(events(), ElementsAre("warning", "coordinate"));
  EXPECT_EQ(posts().front()["faults"].integer(), 8);
}

TEST_F(Calls, LearnUntilThereAreEnoughFaults) {
  configure("team_size: 10");
  add_faults(9);
  EXPECT_EQ(state(), "learning");
  EXPECT_FALSE(status()["threshold"].present());
  EXPECT_THAT(run({"status"}).said(), HasSubstr("9 of the 10 faults"));
  add_faults(1);
  EXPECT_EQ(state(), "developing");
}

// Each round is a restart. The model knows the rules in their simplest form.
TEST_F(Calls, LoseAndRepeatNoAlertUnderRandomEventsJumpsAndOutages) {
  std::mt19937 random(5);
  bool chat_is_up = true;
  std::set<std::string> taken;
  network.handler = [&](const HttpRequest& request) {
    if (!chat_is_up) return answer_with("", 503);
    EXPECT_TRUE(taken.insert(JsonView::parse(request.body).value()["id"].text()).second);
    return answer_with("");
  };
  int count = 0;
  int backlog = 0;
  int calls = 0;
  bool due = false;
  Instant called_at;
  Instant rest_until;
  bool crossed = false;
  const auto end_call = [&] {
    if (now() - called_at > 48h)
      rest_until = now() + std::min<std::chrono::seconds>(now() - called_at, 168h);
    backlog += std::exchange(count, 0);
    due = false;
  };
  for (int step = 0; step < 250; ++step) {
    const auto choice = random() % 12;
    if (choice < 6) {
      const int more = 1 + static_cast<int>(random() % 3);

      add_faults(more);
      count += more;
      crossed = !due && count >= 10;
    } else if (choice == 6 && due) {
      json({"done", "app"});
      end_call();
    } else if (choice == 7 && due) {
      close_faults(std::exchange(backlog, 0) + std::exchange(count, 0));
      end_call();
    } else if (choice == 8) {
      chat_is_up = !chat_is_up;
    } else if (choice == 9) {
      pass(-30h);  // The tracker's clock is not ours.
      round();
      pass(30h);
    } else {
      wait(std::chrono::minutes{random() % 2000});
    }
    if (crossed && now() >= rest_until) {
      ++calls;
      due = true;
      crossed = false;
      called_at = now();
    }
    ASSERT_EQ(state(), due ? "due" : "developing") << step;
    ASSERT_EQ(status()["faults"].integer(), count) << step;
  }
  chat_is_up = true;
  wait(11min);
  int alerts = 0;
  for (const JsonView& entry : json({"history", "app"}).items()) {
    for (const JsonView& delivery : entry["deliveries"].items()) {
      alerts += delivery["event"].text() == "coordinate" ? 1 : 0;
      EXPECT_EQ(delivery["state"].text(),
                taken.contains(delivery["id"].text()) ? "delivered" : "superseded");
    }
  }
  EXPECT_EQ(alerts, calls);
  EXPECT_GT(calls, 8);
}

}  // namespace
}  // namespace regroup::calls_test
