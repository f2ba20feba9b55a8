// The daemon as it runs for months: its own timers, and no --once.
#include "daemon/store/database.hpp"
#include "daemon/store/schema.hpp"
#include "tests/support/running_daemon.hpp"
#include "tests/support/two_trackers.hpp"

namespace regroup::service_loop_test {
namespace {

using namespace std::chrono_literals;

class ServiceLoop : public testing::Test, public TwoTrackers {};

TEST_F(ServiceLoop, SendsAnEndingThatHadToWaitForASlowPoll) {
  quick.add(10, now());
  RunningDaemon daemon(*this);
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  close(quick, 10);
  network.hold("slow.test");
  daemon.pass(7min);
  EXPECT_THAT(events(), SizeIs(1));
  daemon.release();
  EXPECT_THAT(events(), ElementsAre("coordinate", "clear"));
}

TEST_F(ServiceLoop, RemindsAndLapsesWithoutAnyNewEvent) {
  settings("", "poll_interval: 12h");
  quick.add(10, now());
  RunningDaemon daemon(*this);
  daemon.pass(29 * 24h, 12h);
  EXPECT_THAT(events(), ElementsAre("coordinate", "reminder", "reminder", "reminder", "clear"));
}

TEST_F(ServiceLoop, TakesAReloadAndAnAnswerFromTheCommandLine) {
  quick.add(10, now());
  RunningDaemon daemon(*this);
  json({"ack", "app"});
  daemon.pass(25h, 1h);
  settings(", costs: {switch_hours: 40}");
  daemon.reload();
  EXPECT_THAT(events(), ElementsAre("coordinate", "withdrawn"));
}

TEST_F(ServiceLoop, FreesACallThatVersion11LeftStuck) {
  quick.add(10, now());
  round();
  close(quick, 10);
  {
    network.hold("slow.test");
    RunningDaemon daemon(*this);
    daemon.pass(2min);
  }
  // This is the state that version 1.1 stored at that point.
  Database database(path("regroup.db"));
  database.execute("UPDATE projects SET memory = json_remove(memory, '$.deferred_since')");
  round();
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  const auto stuck = database.value<std::string>("SELECT memory FROM projects");

  Database old(write("old.db", ""));
  migrate(old, migrations().first(2));
  old.run("INSERT INTO projects (name, memory) VALUES ('app', ?)", stuck);
  migrate(old);
  database.run("UPDATE projects SET memory = ?",
               old.value<std::string>("SELECT memory FROM projects"));
  round();
  EXPECT_THAT(events(), ElementsAre("coordinate", "clear"));
}

}  // namespace
}  // namespace regroup::service_loop_test
