// What a push source adds to the conformance suite for builds, and `max_age`.
#include <fmt/format.h>

#include <filesystem>

#include "tests/support/pushing.hpp"

namespace regroup::push_test {
namespace {

using namespace std::chrono_literals;

class Pushes : public testing::Test, public Workspace {
 protected:
  Pushes() { watch(""); }

  void watch(const std::string& keys, const std::string& other_source = "") {
    configure(fmt::format(
                  "{}, start: 2026-03-01, calendar: {{days: [mon, tue, wed, thu, fri], hours: "
                  "'09:00-17:00'}}, "
                  "sources: [{{type: push, token: secret, faults: true, releases: true, {}}}, {}]",
                  threshold_of_ten, keys, other_source),
              "listen: 9479");
  }
  std::string send(const std::string& build, const std::string& leg, const std::string& tests,
                   const std::string& branch = "") {
    pass(1min);
    return push_to(*this, junit_of(tests),
                   {.build = build, .leg = leg, .commit = "c" + build, .branch = branch});
  }
  std::string rows(int count, const std::string& closed_at = "") {
    std::string text = "kind,id,at,closed_at\n";
    for (int i = 0; i < count; ++i) text += fmt::format("fault,{},{},{}\n", i, monday, closed_at);
    return text;
  }
  long long count(const char* what) { return status()[what].integer().value_or(-1); }
};

TEST_F(Pushes, ALegThatIsSentAgainLeavesNoTraceOfTheFirst) {
  send("1", "linux", "A");
  send("1", "linux", "A");
  EXPECT_EQ(count("faults"), 0);
  send("2", "linux", "a");
  EXPECT_EQ(count("releases"), 1);
  send("2", "linux", "A");
  EXPECT_EQ(count("faults"), 1);
  EXPECT_EQ(count("releases"), 0);
  send("3", "linux", "a");
  EXPECT_EQ(count("faults"), 0);
  send("3", "linux", "A");
  EXPECT_EQ(count("faults"), 1);
}

TEST_F(Pushes, ALateLegCountsButOverrulesNoNewerBuild) {
  send("1", "linux", "a");
  send("2", "linux", "a");
  send("1", "macos", "A");
  send("2", "macos", "A");
  EXPECT_EQ(count("faults"), 1);
  EXPECT_EQ(count("releases"), 0);
  send("1", "macos", "a");
  EXPECT_EQ(count("faults"), 1);
  send("3", "macos", "a");
  send("4", "linux", "a");
  send("2", "macos", "A");
  EXPECT_EQ(count("faults"), 0);
}

TEST_F(Pushes, DismissesADeletedTestOfALegThatArrivesSecond) {
  for (int build = 0; build < 12; ++build) {
    EXPECT_EQ(count("faults") == 1, build >= 2);
    send(std::to_string(build), "linux", "b");
    send(std::to_string(build), "macos", build < 2 ? "Ab" : "b");
  }
  EXPECT_EQ(count("faults"), 0);
}

TEST_F(Pushes, IgnoresOtherBranchesAndDismissesAFormerOne) {
  watch("branch: main");
  send("1", "", "A", "refs/heads/main");
  EXPECT_THAT(send("2", "", "a", "topic"), HasSubstr("Ignored"));
  send("3", "", "A", "main");
  push_to(*this, rows(2));
  EXPECT_EQ(count("faults"), 3);
  watch("branch: next");
  round();
  EXPECT_EQ(count("faults"), 2);
}

TEST_F(Pushes, UpdatesRowsByIdAndStoresNothingOfABadBody) {
  push_to(*this, rows(3));
  push_to(*this, rows(1, monday));
  EXPECT_THAT(push_to(*this, rows(5) + "fault,9,soon,\n"), HasSubstr("body:7: at \"soon\""));
  EXPECT_THAT(push_to(*this, junit_of("a")), HasSubstr("?build="));
  EXPECT_THAT(push_to(*this, "<testsuite>", {.build = "1"}), HasSubstr("send the whole report"));
  EXPECT_THAT(push_to(*this, ""), HasSubstr("empty"));
  EXPECT_EQ(count("faults"), 2);
}

TEST_F(Pushes, NeedsAnAddressAndATokenOfItsOwn) {
  configure("team_size: 3, sources: [{type: push, token: secret, faults: true}]");
  EXPECT_THAT(run({"check"}).said(), HasSubstr("set listen"));
  configure("team_size: 3, sources: [{type: push, faults: true}]", "listen: 9479");
  EXPECT_THAT(run({"check"}).said(), HasSubstr("token"));
  configure("team_size: 3, sources: [{type: push, token: secret, faults: true}]",
            "listen: 9479\naccess_token: secret");
  EXPECT_THAT(run({"check"}).said(), HasSubstr("give it its own"));
}

TEST_F(Pushes, ASourceThatHasHadNothingHoldsBackNoCall) {
  write("bugs.csv", rows(0));
  watch("max_age: 1d", "{type: file, path: bugs.csv}");
  EXPECT_THAT(run({"check", "--connect"}).said(), HasSubstr("takes pushes"));
  EXPECT_EQ(round().status, 0);
  EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("waits for its first push"));
  pass(48h);
  write("bugs.csv", rows(40));
  round();
  EXPECT_TRUE(status()["stale"].is_true());
  EXPECT_THAT(events(), testing::Contains("coordinate"));
}

TEST_F(Pushes, MaxAgeIsWorkingTimeAndRecovers) {
  watch("max_age: 2d");
  pass(4 * 24h);  // Friday.
  push_to(*this, rows(1));
  pass(3 * 24h + 7h);
  EXPECT_EQ(round().status, 0);
  EXPECT_FALSE(status()["stale"].is_true());
  pass(2h);
  EXPECT_EQ(round().status, 1);
  EXPECT_TRUE(status()["stale"].is_true());
  EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("nothing has been pushed since 2026-03-06"));
  push_to(*this, rows(0));
  EXPECT_FALSE(status()["stale"].is_true());
}

TEST_F(Pushes, MaxAgeAloneHoldsBackNoLapse) {
  watch("max_age: 1d");
  push_to(*this, rows(40));
  for (int week = 0; week < 6; ++week, pass(7 * 24h)) round();
  EXPECT_THAT(events(), ElementsAre("coordinate", "stale", "clear"));
}

TEST_F(Pushes, SilenceIsDataOnlyWithMaxAge) {
  push_to(*this, rows(1));
  EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("its newest event is"));
  watch("max_age: 1w");
  round();
  EXPECT_THAT(run({"status", "app"}).said(), Not(HasSubstr("its newest event is")));
}

TEST_F(Pushes, AFileWithMaxAgeIsStaleUntilItIsWrittenAgain) {
  configure(
      "team_size: 3, start: 2026-03-01, sources: [{type: file, path: bugs.csv, max_age: 1d, "
      "columns: {id: Nr, created: Seen, type: Sort, closed: End}, bug_types: Oops, date_order: "
      "mdy}]");
  const std::filesystem::path file =
      write("bugs.csv", "Nr,Seen,Sort,End\n1,03/02/2026,Oops,\n2,03/02/2026,Wish,\n");
  last_write_time(file, std::chrono::file_clock::from_sys(now() - 7 * 24h));
  round();
  EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("nothing has been written since"));
  last_write_time(file, std::chrono::file_clock::from_sys(now()));
  EXPECT_EQ(round().status, 0);
  EXPECT_FALSE(status()["stale"].is_true());
  EXPECT_EQ(count("faults"), 1);
}

}  // namespace
}  // namespace regroup::push_test
