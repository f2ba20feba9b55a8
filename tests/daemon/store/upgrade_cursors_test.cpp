// The dumps were written by versions 1.1 and 1.2 after two polls of EverySource, and never change.
#include "connectors/http/url.hpp"
#include "daemon/store/database.hpp"
#include "tests/support/every_source.hpp"

namespace regroup::upgrade_cursors_test {
namespace {

using namespace std::chrono_literals;

class UpgradeOfCursors : public testing::TestWithParam<std::string>, public EverySource {
 protected:
  UpgradeOfCursors() {
    Database(write("regroup.db", ""))
        .execute(file_text(REGROUP_SOURCE_DIR "/tests/daemon/store/" + GetParam() +
                           "_cursors/dump.sql"));
    pass(2h);
  }

  Words projects_that_got(const std::string& event) {
    Words names;
    for (const JsonView& post : posts()) {
      EXPECT_EQ(post["event"].text(), event) << post["project"].text();
      names.push_back(post["project"].text());
    }
    return names;
  }
  std::string all_exports() {
    std::string text;
    for (const std::string& project : projects) text += run({"export", project}).out;
    return text;
  }
};

TEST_P(UpgradeOfCursors, GoesOnWithoutANewSyncASecondCallOrAnEnding) {
  const std::string before = all_exports();
  // Only a new sync would reach back to this one.
  for (auto& [name, tracker] : trackers) {
    if (tracker.serves_releases()) continue;
    tracker.add(1, now() - 20 * 24h);
    tracker.items.back().closed = true;
  }
  for (int polls = 0; polls < 2; ++polls, pass(5min)) {
    const Printed polled = round();
    EXPECT_EQ(polled.status, 0) << polled.err;
    EXPECT_THAT(polled.err, Not(HasSubstr("is synced")));
  }
  EXPECT_EQ(all_exports(), before);
  EXPECT_THAT(events(), IsEmpty());
  for (const HttpRequest& request : network.requests) {
    // The lists of merges are empty, so their cursors still stand where the first sync began.
    if (request.url.find("requests?") != std::string::npos) continue;
    EXPECT_THAT(url_decode(request.url) + request.body, Not(HasSubstr("2025-03")));
    EXPECT_THAT(request.url, Not(HasSubstr("serverInfo")));
  }
}

TEST_P(UpgradeOfCursors, EndsEachCallOnceItsFaultsAreFixed) {
  for (auto& [name, ci] : cis) ci.runs.clear();  // Only the cursor knows what failed.
  fix_everything();
  EXPECT_EQ(round().status, 0);
  EXPECT_THAT(projects_that_got("clear"),
              testing::UnorderedElementsAreArray(projects_with_faults()));
}

TEST_P(UpgradeOfCursors, StillKnowsEachProjectAndWhatMadeItsFaultsCount) {
  for (const std::string& dialect : FakeTracker::issue_dialects()) {
    trackers.at(dialect).site.bug_name.clear();
    trackers.at(dialect).items[0].updated = now();
  }
  trackers.at("bitbucket_cloud").site.id = 2;
  round();
  const auto error_of = [&](const std::string& project) {
    return json({"status", project})["sources"].items().at(0)["error"].text();
  };
  for (const std::string& dialect : FakeTracker::issue_dialects())
    EXPECT_THAT(error_of(dialect), HasSubstr("lost it without being fixed")) << dialect;
  EXPECT_THAT(error_of("bitbucket_cloud"), HasSubstr("another has taken its name"));
  EXPECT_THAT(events(), IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Formats, UpgradeOfCursors, testing::Values("version_2", "version_3"),
                         [](const auto& format) { return format.param; });

}  // namespace
}  // namespace regroup::upgrade_cursors_test
