// What chat is told while sources are slow, half read or down.
#include "daemon/store/database.hpp"
#include "tests/support/running_daemon.hpp"
#include "tests/support/two_trackers.hpp"

namespace regroup::whole_data_test {
namespace {

using namespace std::chrono_literals;

class WholeData : public testing::Test, public TwoTrackers {
 protected:
  void break_requests_with(const std::string& piece) {
    breaks = [piece](const HttpRequest& request) {
      return request.url.find(piece) != std::string::npos;
    };
  }
  void poll_after(Seconds time) {
    pass(time);
    round();
  }
  [[nodiscard]] std::string last_text() const {
    const JsonView data = posts().back()["data"];
    return data["text"].text() + " " + data["reason"].text() + " " + data["detail"].text();
  }
};

TEST_F(WholeData, AHalfReadPollOpensNothingAndTheWholeOneDoes) {
  quick.add(9, now());
  round();
  pass(24h);
  close(quick, 9);
  quick.add(10, now());
  break_requests_with("state=open");
  round();
  EXPECT_THAT(events(), IsEmpty());
  EXPECT_THAT(run({"status"}).said(), HasSubstr("a call waits until the sources have answered"));
  breaks = {};
  poll_after(5min);
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  EXPECT_EQ(posts()[0]["data"]["listed"].integer(), 10);
}

TEST_F(WholeData, AfterDowntimeASlowSourceIsHeardFirst) {
  slow.add(9, now());
  round();
  pass(90 * 24h);
  close(slow, 9);
  quick.add(2, now());
  network.hold("slow.test");
  RunningDaemon daemon(*this);
  daemon.pass(2min);
  daemon.release();
  EXPECT_THAT(events(), IsEmpty());
  EXPECT_EQ(status()["faults"].integer(), 2);
}

TEST_F(WholeData, AFailingSourceHoldsBackOnlyACallThatNeedsItsFaultsAndChatIsTold) {
  settings(", alerts: {stale_after: off}");
  slow.add(9, now());
  round();
  break_requests_with("slow.test");
  poll_after(48h);
  poll_after(48h);
  EXPECT_THAT(events(), IsEmpty());
  quick.add(2, now());
  poll_after(5min);
  ASSERT_THAT(events(), ElementsAre("stale"));
  EXPECT_THAT(last_text(), AllOf(HasSubstr("held back"), HasSubstr("No good poll for 4 days")));
  pass(1h);
  quick.add(8, now());
  round();
  EXPECT_THAT(events(), ElementsAre("stale", "coordinate"));
}

TEST_F(WholeData, AnOutageOfManySourcesIsOneMessageAndSoIsItsEnd) {
  std::string sources;
  for (int i = 0; i < 12; ++i) {
    sources +=
        replace_all(replace_all(quick.settings(), "name: tracker", "name: s" + std::to_string(i)),
                    "tracker", "quick");
    sources = replace_all(sources, "acme/app,", "acme/app" + std::to_string(i) + ",") + ",";
  }
  configure(std::string(threshold_of_ten) + ", sources: [" + sources + "]");
  RunningDaemon daemon(*this);
  break_requests_with("app1");
  daemon.pass(5min);
  break_requests_with("quick.test");
  daemon.pass(4h, 5min);
  ASSERT_THAT(events(), ElementsAre("stale"));
  EXPECT_THAT(last_text(), AllOf(HasSubstr("12 sources are failing"), HasSubstr("and 9 more")));
  breaks = {};
  daemon.pass(1h, 5min);
  EXPECT_THAT(events(), ElementsAre("stale", "recovered"));
}

TEST_F(WholeData, ADamagedProjectStopsNoOtherAndShowsInStatus) {
  const std::string project = "{" + std::string(threshold_of_ten) +
                              ", start: 2026-01-01, notify: [hook], sources: [" +
                              replace_all(quick.settings(), "tracker", "quick") + "]}";
  write("regroup.yaml",
        "database: regroup.db\nchannels: {hook: {type: webhook, url: 'http://hook.test/'}}\n"
        "projects: {app: " +
            project + ", other: " + project + "}\n");
  round();
  Database database(path("regroup.db"));
  database.execute("UPDATE projects SET memory = '{' WHERE name = 'app'");
  pass(1h);
  quick.add(10, now());
  RunningDaemon daemon(*this);
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  const Printed printed = run({"status"});
  EXPECT_EQ(printed.status, 1);
  EXPECT_THAT(printed.said(),
              AllOf(HasSubstr("app: It cannot be evaluated"), HasSubstr("damaged project state"),
                    HasSubstr("other: Coordinate now")));
  database.execute("UPDATE projects SET memory = '{}' WHERE name = 'app'");
  daemon.pass(5min);
  EXPECT_THAT(events(), ElementsAre("coordinate", "coordinate"));
  EXPECT_EQ(run({"status"}).status, 0);
  EXPECT_THAT(daemon.stop().err, HasSubstr("app cannot be evaluated"));
}

TEST_F(WholeData, AnUnknownStoredStateIsNamedAsDamage) {
  quick.add(3, now());
  round();
  Database(path("regroup.db")).execute("UPDATE events SET closure = 'bent'");
  pass(1h);
  slow.add(1, now());
  EXPECT_EQ(round().status, 1);
  EXPECT_THAT(run({"status", "--json"}).out, HasSubstr("it holds an unknown state"));
}

}  // namespace
}  // namespace regroup::whole_data_test
