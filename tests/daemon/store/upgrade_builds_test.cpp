// The dump was written by the released program during three open calls, and never changes.
#include "daemon/store/database.hpp"
#include "tests/support/fake_ci.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::upgrade_builds_test {
namespace {

using namespace std::chrono_literals;

TEST(UpgradeWithFailingTests, KeepsEachCallAndReleaseUntilTheTestsPassInTheirLeg) {
  Workspace work;
  const auto frozen =
      std::filesystem::path(REGROUP_SOURCE_DIR) / "tests/daemon/store/version_1_tests";
  work.write("regroup.yaml", file_text(frozen / "regroup.yaml"));
  Database(work.write("regroup.db", "")).execute(file_text(frozen / "dump.sql"));
  const FakeCi::Results broken{{"linux", "abcdefghijkl"}, {"windows", "ABCDEFGHIJKL"}};
  FakeCi ci{.runs = {{1, 1, "good", work.now() - 3h, {{"linux", "a"}}},
                     {2, 1, "bad", work.now() - 2h, broken},
                     {3, 1, "worse", work.now() - 1h, broken}}};
  work.network.handler = [&](const HttpRequest& request) {
    ci.dialect = request.url.find("/job/") != std::string::npos     ? "jenkins"
                 : request.url.find("/_apis/") != std::string::npos ? "azure_devops"
                                                                    : "gitlab";
    return ci.answer(request);
  };
  const auto expect_after = [&](const FakeCi::Results& results, int faults) {
    work.pass(1h);
    ci.runs.push_back({ci.runs.back().number + 1, 1, "good", work.now(), results});
    EXPECT_EQ(work.round().status, 0);
    for (const char* project : {"jenkins", "azure", "gitlab"}) {
      const JsonView status = work.json({"status", project});
      EXPECT_EQ(status["faults"].integer(), faults) << project;
      EXPECT_EQ(status["releases"].integer(), 1) << project;
    }
  };
  expect_after({{"linux", "abcdefghijkl"}}, 12);
  expect_after(broken, 12);
  EXPECT_THAT(work.events(), IsEmpty());
  expect_after({{"windows", "abcdefghijkl"}}, 0);
  EXPECT_THAT(work.events(), ElementsAre("clear", "clear", "clear"));
}

}  // namespace
}  // namespace regroup::upgrade_builds_test
