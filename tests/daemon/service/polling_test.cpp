#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "tests/support/fake_tracker.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::polling_test {
namespace {

using namespace std::chrono_literals;

class Polling : public testing::Test, public Workspace {
 protected:
  Polling() {
    watch(tracker.settings());
    network.handler = [this](const HttpRequest& request) {
      if (request.url.starts_with("http://hook")) return answer_with("");
      return tracker_is_up ? tracker.answer(request) : answer_with("", 503);
    };
  }
  void watch(const std::string& source, const std::string& more = ", start: 2026-01-01") {
    configure(threshold_of_ten + more + ", sources: [" + source + "]");
  }
  void poll_after(Seconds time) {
    pass(time);
    round();
  }

  FakeTracker tracker{"github"};
  bool tracker_is_up = true;
};

TEST_F(Polling, AFirstSyncAlertsOnceWithLinksFromTheConfiguration) {
  tracker.add(35, now());
  round();
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  EXPECT_EQ(posts()[0]["faults"].integer(), 35);
  EXPECT_EQ(posts()[0]["data"]["oldest"].items().at(0)["link"].text(),
            "http://tracker.test/acme/app/issues/1");
}

TEST_F(Polling, WithoutAStartTheFirstSyncFindsOnlyBacklog) {
  watch(tracker.settings(), "");
  tracker.add(35, now() - 1min);
  round();
  pass(1h);
  tracker.add(2, now());
  round();
  EXPECT_EQ(status()["faults"].integer(), 2);
  EXPECT_EQ(status()["backlog"].integer(), 35);
  EXPECT_THAT(events(), IsEmpty());
}

TEST_F(Polling, AFailingSourcePausesRemindersAndIsReportedOnce) {
  tracker.add(10, now());
  round();
  tracker_is_up = false;
  poll_after(1h);
  poll_after(119min);
  EXPECT_THAT(events(), ElementsAre("coordinate"));
  for (int day = 0; day < 3; ++day) poll_after(24h);
  EXPECT_THAT(events(), ElementsAre("coordinate", "stale"));
  tracker_is_up = true;
  poll_after(5min);
  poll_after(5min);
  EXPECT_THAT(events(), ElementsAre("coordinate", "stale", "reminder", "recovered"));
}

TEST_F(Polling, ARemovedSourceStopsCountingWithoutAnAllClearAndStaysStored) {
  tracker.add(10, now());
  round();
  configure(threshold_of_ten);
  round();
  EXPECT_EQ(status()["faults"].integer(), 0);
  EXPECT_EQ(status()["state"].text(), "developing");
  watch(tracker.settings());
  EXPECT_EQ(status()["faults"].integer(), 10);
  EXPECT_THAT(events(), ElementsAre("coordinate", "withdrawn"));
}

TEST_F(Polling, ARepointedSourceStartsAfresh) {
  tracker.add(10, now());
  round();
  tracker.items.resize(1);
  watch(replace_all(tracker.settings(), "acme/app", "acme/other"));
  round();
  EXPECT_EQ(status()["faults"].integer(), 1);
  EXPECT_THAT(events(), ElementsAre("coordinate", "withdrawn"));
}

TEST_F(Polling, ARenamedOrMovedSourceKeepsItsCallAndItsBacklog) {
  tracker.add(12, now());
  round();
  poll_after(28 * 24h);  // The call lapses, and leaves a backlog.
  pass(7 * 24h);
  tracker.add(10, now());
  round();
  const Words heard = events();
  std::string settings = tracker.settings();
  for (const auto& [from, to] : {std::pair{"name: tracker", "name: issues"},
                                 {"tracker.test", "tracker.test:81"},
                                 {"acme/app", "acme/renamed"},
                                 {"acme/renamed", "acme/app"}}) {
    SCOPED_TRACE(to);
    ASSERT_THAT(settings, HasSubstr(from));
    watch(settings = replace_all(settings, from, to));
    poll_after(1min);
    EXPECT_FALSE(status()["stale"].is_true());
    EXPECT_EQ(status()["episode"]["remaining"].integer(), 10);
    EXPECT_EQ(status()["backlog"].integer(), 12);
  }
  EXPECT_EQ(events(), heard);
}

TEST_F(Polling, FaultsThatLeaveAtOnceAreHeldAndNeverAnAllClear) {
  const auto keep = [&](int faults) {
    std::string rows = "kind,id,at\nrelease,1,2026-02-01\n";
    for (int i = 0; i < faults; ++i) rows += fmt::format("fault,{},2026-02-02\n", i);
    // Long finished, so that it is taken to be whole.
    last_write_time(std::filesystem::path(write("list.csv", rows)),
                    std::chrono::file_clock::from_sys(now() - 1h));
  };
  watch("{type: file, path: list.csv}");
  keep(10);
  round();
  keep(1);
  poll_after(1min);
  EXPECT_EQ(status()["faults"].integer(), 10);
  EXPECT_THAT(run({"status"}).said(), HasSubstr("9 open faults left it at once"));
  keep(9);
  poll_after(1min);
  EXPECT_FALSE(status()["stale"].is_true());
  EXPECT_EQ(status()["faults"].integer(), 9);
  keep(0);
  for (int day = 0; day < 4; ++day) poll_after(24h);
  EXPECT_THAT(events(), ElementsAre("coordinate", "stale", "withdrawn", "recovered"));
  EXPECT_EQ(status()["faults"].integer(), 0);
}

TEST_F(Polling, NoCallEndsOnAPollThatIsOverdue) {
  tracker.add(10, now());
  round();
  poll_after(28 * 24h - 10min);
  pass(20min);
  EXPECT_EQ(status()["state"].text(), "due");
  round();
  EXPECT_EQ(events().back(), "clear");
}

TEST_F(Polling, ASourceThatCannotSyncSaysThatItHoldsBackCalls) {
  watch(tracker.settings(), ", alerts: {stale_after: off}");
  tracker_is_up = false;
  round();
  poll_after(2h);
  ASSERT_THAT(events(), ElementsAre("stale"));
  EXPECT_THAT(posts()[0]["data"]["reason"].text(), HasSubstr("calls are held back"));
}

TEST_F(Polling, SourcesWithOneTokenShareItsLimit) {
  std::string sources;
  for (int i = 0; i < 12; ++i)
    sources += fmt::format(
        "{{type: github, name: s{0}, url: 'http://tracker.test', repo: acme/r{0}, token: {1}, "
        "faults: true}}, ",
        i, i < 11 ? "spent" : "fresh");
  watch(sources);
  int refused = 0;
  network.handler = [&](const HttpRequest& request) {
    if (request.headers.back().second == "Bearer fresh") return tracker.answer(request);
    ++refused;
    return answer_with("", 429, {{"retry-after", "1800"}});
  };
  round();
  poll_after(5min);
  EXPECT_LE(refused, 4);
  EXPECT_TRUE(status()["sources"].items().back()["synced"].is_true());
}

TEST_F(Polling, ATokenFileIsReadAgainAndItsNewSecretHidden) {
  const Source source =
      source_from(fmt::format("{{type: github, url: 'http://tracker.test', repo: acme/app, token: "
                              "{{file: '{}'}}, faults: true}}",
                              write("token", "first-secret\n")));
  network.handler = [](const HttpRequest& request) {
    return answer_with("bad " + request.headers.back().second, 401);
  };
  for (const auto& [written, sent] :
       {std::pair{"second-secret\n", "Bearer second-secret"}, {"", "Bearer first-secret"}}) {
    write("token", written);
    EXPECT_THAT(source.poll(network, {.now = now()}).error().message,
                AllOf(HasSubstr("[hidden]"), Not(HasSubstr("-secret"))));
    EXPECT_EQ(network.requests.back().headers.back().second, sent);
  }
}

TEST_F(Polling, ANewFilterJudgesEverythingAgain) {
  tracker.add(12, now() - 24h);
  tracker.items[0].bug = tracker.items[1].bug = false;
  round();
  watch(tracker.settings("{labels: [task]}"));
  poll_after(1h);
  EXPECT_EQ(status()["faults"].integer(), 2);
  EXPECT_THAT(events(), ElementsAre("coordinate", "withdrawn"));
}

TEST_F(Polling, AnImportMustBeJoinedToTheSourceThatItOverlaps) {
  tracker.add(3, now());
  round();
  const std::string file = write(
      "old.csv", "kind,id,at,closed_at\nfault,900,2026-02-01,\nfault,2,2026-02-02,2026-02-03\n");
  const Printed refused = run({"import", "app", file});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, AllOf(HasSubstr("old.csv:3"), HasSubstr("--source tracker")));
  EXPECT_EQ(status()["faults"].integer(), 3);
  json({"import", "app", file, "--source", "tracker"});
  EXPECT_EQ(status()["faults"].integer(), 4);
}

TEST_F(Polling, AnImportBeforeTheFirstPollCountsNothingTwice) {
  tracker.add(1, now());
  EXPECT_THAT(
      run({"import", "app", write("in.csv", std::string("kind,id,at\nfault,1,") + monday)}).said(),
      HasSubstr("by another id will count twice"));
  round();
  EXPECT_EQ(status()["faults"].integer(), 1);
}

TEST_F(Polling, JoinedRowsReplaceLooseOnesAndLeaveWithTheirSource) {
  import_rows("fault,900,2026-02-01\n");
  json({"import", "app", path("rows.csv"), "--source", "tracker"});
  EXPECT_EQ(status()["faults"].integer(), 1);
  json({"import", "app", write("more.csv", "kind,id,at\nfault,901,2026-02-01\n"), "--source",
        "tracker"});
  watch(replace_all(tracker.settings(), "acme/app", "acme/other"));
  EXPECT_EQ(status()["faults"].integer(), 1);
}

TEST_F(Polling, AReleaseIsComparedAgainOnceTheTrackerIsBack) {
  write("releases.csv", "kind,id,at\n");
  watch(tracker.settings() + ", {type: file, path: releases.csv}",
        ", start: 2026-01-01, decide: at_release");
  round();
  tracker_is_up = false;
  pass(1h);
  tracker.add(20, now());
  write("releases.csv", "kind,id,at\nrelease,1," + format_time(now()));
  round();
  tracker_is_up = true;
  poll_after(5min);
  EXPECT_THAT(events(), ElementsAre("coordinate"));
}

TEST_F(Polling, AServerThatAsksForNoWaitIsNotHammered) {
  network.handler = [](const HttpRequest&) { return answer_with("", 503, {{"retry-after", "0"}}); };
  const Instant began = now();
  round();
  EXPECT_THAT(network.requests, SizeIs(6));
  pass(500ms);
  EXPECT_GT(now(), began);
}

TEST_F(Polling, AFirstSyncUnderAClockThatRanAheadDoesNotBlindTheProject) {
  watch(tracker.settings(), "");
  poll_after(std::chrono::days{2000});
  poll_after(std::chrono::days{-2000});
  pass(1h);
  tracker.add(10, now());
  round();
  EXPECT_THAT(events(), ElementsAre("coordinate"));
}

TEST_F(Polling, ModulesFollowAMilestone) {
  watch(tracker.settings(),
        ", modules: {milestone: v2}, release_process: {type: poisson, mean: 1d}");
  std::string open = "3";
  network.handler = [&](const HttpRequest& request) {
    return request.url.find("/milestones") == std::string::npos
               ? tracker.answer(request)
               : answer_with(R"([{"title": "V2", "closed_issues": 1, "open_issues": )" + open +
                             "}]");
  };
  round();
  const JsonView before = status();
  open = "99";
  poll_after(5min);
  EXPECT_EQ(before["modules"].integer(), 4);
  EXPECT_EQ(status()["modules"].integer(), 100);
  EXPECT_LT(status()["threshold"].number(), before["threshold"].number());
  EXPECT_THAT(json({"history", "app"}).items(), SizeIs(2));
}

TEST_F(Polling, AClosingCostsNoLookupAndALongOpenListIsReadOnceAnHour) {
  tracker.add(205, now());
  round();
  pass(30min);
  tracker.items[0] = {1, tracker.items[0].created, now(), true};
  round();
  network.requests.clear();
  poll_after(29min);
  EXPECT_THAT(network.requests, SizeIs(1));
  tracker.items[1] = {2, tracker.items[1].created, now(), true};
  tracker.items.pop_back();
  network.requests.clear();
  poll_after(1min);
  EXPECT_EQ(status()["faults"].integer(), 202);
  // Changes, open pages, the deleted one, and the repository's id: for each ending, and at the end.
  EXPECT_THAT(network.requests, SizeIs(1 + 41 + 2 + 3));
}

TEST_F(Polling, EndlessPagesStopAtALimit) {
  network.handler = [&](const HttpRequest&) {
    const std::string page = std::to_string(network.requests.size());
    return answer_with(R"([{"pull_request": {}, "number": )" + page + "}]", 200,
                       {{"link", "<?page=" + page + ">; rel=next"}});
  };
  EXPECT_THAT(round().err, HasSubstr("limit of 2,000 pages"));
}

TEST_F(Polling, CheckNamesALabelThatMatchesNothing) {
  tracker.add(3, now());
  watch(tracker.settings("{labels: [bugs]}"));
  EXPECT_THAT(run({"check", "--connect"}).said(),
              AllOf(HasSubstr("\"bugs\" matches nothing"), HasSubstr("did you mean \"Bug\"")));
  EXPECT_FALSE(std::filesystem::exists(path("regroup.db")));
}

TEST_F(Polling, AnImportNamesAnUnknownSourceAndDatesInTheFuture) {
  const std::string file = write("rows.csv", "kind,id,at\nfault,F1,2026-06-01T00:00:00Z\n");
  EXPECT_THAT(run({"import", "app", file, "--source", "traker"}).said(),
              AllOf(HasSubstr("has no source \"traker\""), HasSubstr("tracker")));
  EXPECT_THAT(run({"import", "app", file, "--source", "tracker"}).said(),
              HasSubstr("The future holds 1 event"));
}

}  // namespace
}  // namespace regroup::polling_test
