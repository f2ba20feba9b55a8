// What every source of builds or test reports must get right.
#include <fmt/format.h>

#include <filesystem>

#include "connectors/base/text.hpp"
#include "connectors/files/report_leg.hpp"
#include "tests/support/fake_ci.hpp"
#include "tests/support/pushing.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::build_conformance_test {
namespace {

using namespace std::chrono_literals;

class AnyCi : public testing::TestWithParam<std::string>, public Workspace {
 protected:
  AnyCi() {
    network.handler = [this](const HttpRequest& request) { return ci.answer(request); };
  }

  void watch(const std::string& keys) {
    configure(
        fmt::format("{}, start: 2026-03-01, sources: [{}]", threshold_of_ten, ci.settings(keys)),
        "listen: 9479");
  }
  void watch_tests() { watch("faults: {from: tests, one_fault_per: test}"); }

  static std::string finest_faults() {
    return is_one_of(GetParam(), Words{"github", "buildbot", "bitbucket"}) ? "faults: builds"
                                                                           : "faults: tests";
  }

  // One build, and a poll after it.
  void build(const FakeCi::Results& results, int job = 1, const std::string& commit = "") {
    pass(1h);
    ++builds_;
    ci.runs.push_back(
        {builds_, job, commit.empty() ? std::to_string(builds_) : commit, now(), results});
    Push push{.build = std::to_string(builds_), .commit = commit};
    if (GetParam() == "push" && results.empty()) push_to(*this, junit_of(""), push);
    for (const auto& [leg, tests] : results) {
      push.leg = leg;
      if (GetParam() == "push") push_to(*this, junit_of(tests), push);
      last_write_time(std::filesystem::path(write(leg + ".xml", junit_of(tests))),
                      std::chrono::file_clock::from_sys(now()));
    }
    const Printed polled = round();
    EXPECT_EQ(polled.status, 0) << polled.err;
  }
  void build_twice(const FakeCi::Results& results, int job = 1) {
    build(results, job);
    build(results, job);
  }
  long long open() {
    const JsonView standing = status();
    return standing["faults"].integer().value_or(-99) + standing["backlog"].integer().value_or(-99);
  }
  std::string exported() { return run({"export", "app"}).out; }

  FakeCi ci{GetParam()};

 private:
  int builds_ = 0;
};

std::string dialect_of(const testing::TestParamInfo<std::string>& test) { return test.param; }

class TestConformance : public AnyCi {};

TEST_P(TestConformance, ClosesAFailureOnlyWhenItsOwnLegPassesIt) {
  watch_tests();
  build_twice({{"linux", "abc"}, {"windows", "ABc"}});
  EXPECT_EQ(open(), 2);
  build({{"linux", "abc"}});
  build({{"linux", "abc"}, {"windows", "c"}});
  build({});
  EXPECT_EQ(open(), 2);
  build({{"windows", "aBc"}});
  EXPECT_EQ(open(), 1);
}

TEST_P(TestConformance, DismissesATestAfterItsSuiteRanTenTimesWithoutIt) {
  watch_tests();
  build_twice({{"unit", "Ab"}});
  for (int i = 0; i < 9; ++i) build({{"unit", "b"}});
  EXPECT_EQ(open(), 1);
  build({{"unit", "b"}});
  EXPECT_EQ(open(), 0);
}

TEST_P(TestConformance, KeepsWhatARunThatStopsAtANewerFailureDoesNotReach) {
  watch_tests();
  build_twice({{"unit", "aB"}});
  for (int i = 0; i < 11; ++i) build({{"unit", "A"}});
  EXPECT_EQ(open(), 2);
}

TEST_P(TestConformance, DismissesALegAfterThirtyDays) {
  watch_tests();
  build_twice({{"old", "A"}, {"unit", "b"}});
  for (int i = 0; i < 11; ++i) build({{"unit", "b"}});
  EXPECT_EQ(open(), 1);
  pass(30 * 24h);
  build({{"unit", "b"}});
  EXPECT_EQ(open(), 0);
}

TEST_P(TestConformance, FollowsATestToAnotherShard) {
  watch_tests();
  build_twice({{"shard1", "Ab"}, {"shard2", "c"}});
  EXPECT_EQ(open(), 1);
  build({{"shard1", "b"}, {"shard2", "ac"}});
  EXPECT_EQ(open(), 0);
}

TEST_P(TestConformance, KeepsAFaultThroughAnEditAfterItsFirstBuildsAreDiscarded) {
  watch_tests();
  build_twice({{"unit", "AB"}});
  build_twice({{"unit", "AB"}});
  const std::string before = exported();
  ci.runs.erase(ci.runs.begin(), ci.runs.begin() + 2);
  watch("faults: {from: tests, one_fault_per: test, builds_in_a_row: 1}");
  round();
  EXPECT_EQ(exported(), before);
  build({{"unit", "aB"}});
  EXPECT_EQ(open(), 1);
}

INSTANTIATE_TEST_SUITE_P(Sources, TestConformance,
                         testing::Values("gitlab", "jenkins", "azure_devops", "file", "push"),
                         dialect_of);

class ReleaseConformance : public AnyCi {};

TEST_P(ReleaseConformance, CountsACommitOnceHoweverOftenItIsBuiltOrRead) {
  watch("releases: builds");
  build({}, 1, "first");
  build({}, 2, "first");
  build({{"unit", "A"}}, 1, "second");
  EXPECT_EQ(status()["releases"].integer(), 1);
  build({}, 1, "second");
  build({}, 1, "first");
  EXPECT_EQ(status()["releases"].integer(), 2);
  const std::string before = exported();
  ci.runs.erase(ci.runs.begin());
  watch("releases: builds, " + finest_faults());
  EXPECT_EQ(round().status, 0);
  EXPECT_EQ(status()["releases"].integer(), 2) << before << exported();
}

INSTANTIATE_TEST_SUITE_P(Sources, ReleaseConformance,
                         testing::Values("github", "gitlab", "jenkins", "azure_devops", "buildbot",
                                         "bitbucket", "push"),
                         dialect_of);

class JobConformance : public AnyCi {};

TEST_P(JobConformance, DismissesTheFaultOfADeletedJobOnly) {
  watch(GetParam() == "azure_devops" ? "faults: tests" : "faults: builds");
  for (const int job : {1, 2}) build_twice({{"unit", "A"}}, job);
  EXPECT_EQ(open(), 2);
  ci.deleted_jobs = {2};
  for (int i = 0; i < 3; ++i, pass(1h)) round();
  EXPECT_EQ(open(), 1);
}

INSTANTIATE_TEST_SUITE_P(Sources, JobConformance,
                         testing::Values("github", "azure_devops", "buildbot"), dialect_of);

// Buildbot cannot tell whether a branch exists.
class BranchConformance : public AnyCi {};

TEST_P(BranchConformance, NamesABranchThatIsGoneAndKeepsItsFaults) {
  watch(finest_faults());
  build_twice({{"unit", "A"}});
  ci.branch_deleted = true;
  EXPECT_THAT(round().said(), HasSubstr("has no branch"));
  EXPECT_TRUE(status()["stale"].is_true());
  EXPECT_EQ(open(), 1);
}

INSTANTIATE_TEST_SUITE_P(Sources, BranchConformance,
                         testing::Values("github", "gitlab", "jenkins", "azure_devops",
                                         "bitbucket"),
                         dialect_of);

TEST(ReportLeg, DropsWhatChangesWithEachBuild) {
  EXPECT_EQ(without_build_ids("build-17/junit-3.xml"), "build-#/junit-#.xml");
  EXPECT_EQ(without_build_ids("9fceb02/run12.xml"), "#/run#.xml");
  EXPECT_EQ(without_build_ids("py311-12.xml"), "py311-#.xml");
  EXPECT_EQ(without_build_ids("jdk-17/junit-3.10.xml"), "jdk-17/junit-3.10.xml");
}

}  // namespace
}  // namespace regroup::build_conformance_test
