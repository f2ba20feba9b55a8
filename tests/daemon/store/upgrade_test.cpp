// The dumps were written by the released programs, and never change.
#include "daemon/store/database.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::upgrade_test {
namespace {

using namespace std::chrono_literals;

class Upgrade : public testing::Test, public Workspace {
 protected:
  void thaw(const std::string& name) {
    frozen = std::filesystem::path(REGROUP_SOURCE_DIR) / "tests/daemon/store" / name;
    write("regroup.yaml", file_text(frozen / "regroup.yaml"));
    Database(write("regroup.db", "")).execute(file_text(frozen / "dump.sql"));
  }
  std::pair<long long, long long> listed_and_remaining(const std::string& project) {
    const JsonView call = json({"status", project})["episode"];
    return {call["listed"].integer().value_or(-1), call["remaining"].integer().value_or(-1)};
  }
  Words said() {
    Words all;
    for (const JsonView& post : posts())
      all.push_back(post["project"].text() + " " + post["event"].text() + " " +
                    post["data"]["outcome"].text());
    return all;
  }

  std::filesystem::path frozen;
};

TEST_F(Upgrade, OpensADatabaseOfVersion1Whole) {
  thaw("version_1");
  pass(at_time("2026-12-22") - now());
  EXPECT_EQ(run({"export", "app"}).out, file_text(frozen / "export.csv"));
  EXPECT_EQ(run({"history", "app", "--csv"}).out, file_text(frozen / "history.csv"));
  const JsonView standing = status();
  EXPECT_EQ(standing["state"].text(), "coordinating");
  EXPECT_EQ(standing["faults"].integer(), 3);
  EXPECT_EQ(standing["backlog"].integer(), 3);
  EXPECT_THAT(run({"explain", "1"}).said(), HasSubstr("3 open faults"));
  round();
  EXPECT_THAT(events(), ElementsAre("coordinate"));  // It was waiting in the outbox.
}

TEST_F(Upgrade, OpensADatabaseOfVersion2Whole) {
  thaw("version_2");
  write("in.csv", file_text(frozen / "in.csv"));
  pass(at_time("2026-12-22") - now());
  EXPECT_EQ(run({"export", "app"}).out, file_text(frozen / "export.csv"));
  EXPECT_EQ(run({"history", "app", "--csv"}).out, file_text(frozen / "history.csv"));
  EXPECT_TRUE(json({"explain", "1"})["pruned"].is_true());
  EXPECT_THAT(run({"explain", "4"}).said(), HasSubstr("Lost data"));
  round();
  EXPECT_THAT(said(), ElementsAre("app clear fixed", "app coordinate "));  // Both were waiting.
  EXPECT_THAT(listed_and_remaining("app"), testing::Pair(3, 2));
  EXPECT_EQ(status()["weighted_faults"].number(), 6);
  EXPECT_EQ(status()["state"].text(), "coordinating");
}

// It was frozen on a Saturday, with a call for a sprint, a snooze, and an ending that waits for
// Monday.
TEST_F(Upgrade, OpensADatabaseOfVersion3Whole) {
  thaw("version_3");
  pass(at_time("2026-03-23T09:00:00Z") - now());
  EXPECT_EQ(run({"export", "app"}).out, file_text(frozen / "export.csv"));
  EXPECT_EQ(run({"history", "app", "--csv"}).out, file_text(frozen / "history.csv"));
  EXPECT_THAT(round().out, AllOf(HasSubstr("All clear: weekend"), Not(HasSubstr("Coordinate"))));
  EXPECT_THAT(listed_and_remaining("app"), testing::Pair(2, 2));
  EXPECT_EQ(status()["episode"]["lapses_at"].text(), "2026-03-30T09:00:00Z");
  EXPECT_FALSE(status()["stale"].is_true());
  pass(9 * 24h);
  EXPECT_THAT(round().out, HasSubstr("Coordinate now: launch"));
}

TEST_F(Upgrade, GivesEachOpenCallTheListThatItOpenedWith) {
  thaw("version_1_calls");
  round();
  EXPECT_THAT(said(), ElementsAre("waiting coordinate "));
  EXPECT_THAT(listed_and_remaining("waiting"), testing::Pair(10, 10));
  EXPECT_THAT(listed_and_remaining("acked"), testing::Pair(10, 7));  // Four more came later.
  EXPECT_EQ(json({"status", "acked"})["state"].text(), "coordinating");
  EXPECT_THAT(listed_and_remaining("large"), testing::Pair(204, 204));  // Beyond those recorded.
  json({"done", "finished", "--undo"});
  EXPECT_THAT(listed_and_remaining("finished"), testing::Pair(10, 10));
}

TEST_F(Upgrade, EndsACallThatWasStuckForMonthsWithOneMessage) {
  thaw("version_1_calls");
  pass(200 * 24h);
  for (int day = 0; day < 10; ++day, pass(24h)) round();
  EXPECT_THAT(said(), testing::UnorderedElementsAre("waiting clear lapsed", "acked clear lapsed",
                                                    "large clear lapsed"));
  EXPECT_EQ(json({"status", "acked"})["backlog"].integer(), 11);
}

}  // namespace
}  // namespace regroup::upgrade_test
