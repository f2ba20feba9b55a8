// Builds that wait for a person, on every service that has them.
#include "tests/support/fake_ci.hpp"
#include "tests/support/source_driver.hpp"

namespace regroup::waiting_builds_test {
namespace {

using namespace std::chrono_literals;
using enum FakeCi::Approval;

class WaitingBuilds : public testing::TestWithParam<std::string> {
 protected:
  WaitingBuilds() {
    source.network.handler = [this](const HttpRequest& request) { return ci.answer(request); };
  }
  void add(const std::string& tests, FakeCi::Approval approval) {
    source.now += 1h;
    const int number = static_cast<int>(ci.runs.size()) + 1;
    ci.runs.push_back({number, 1, std::to_string(number), source.now, {{"unit", tests}}, approval});
  }
  void poll() { ASSERT_EQ(source.poll(), ""); }

  FakeCi ci{GetParam()};
  SourceDriver source{ci.settings(GetParam() == "github" || GetParam() == "bitbucket"
                                      ? "releases: builds, faults: builds"
                                      : "releases: builds, faults: tests")};
};

TEST_P(WaitingBuilds, AreReleasesAndEndARedBuild) {
  add("A", none);
  add("A", none);
  poll();
  ASSERT_THAT(source.open_titles(), SizeIs(1));
  add("a", awaited);
  poll();
  EXPECT_THAT(source.open_titles(), IsEmpty());
  EXPECT_THAT(source.releases(), SizeIs(1));
}

TEST_P(WaitingBuilds, HaveFailedIfAJobHas) {
  add("A", awaited);
  add("A", awaited);
  poll();
  EXPECT_THAT(source.open_titles(), SizeIs(1));
  EXPECT_THAT(source.releases(), IsEmpty());
}

TEST_P(WaitingBuilds, StayPassedWhenTheirApprovalExpires) {
  for (const FakeCi::Approval approval : {expired, expired, awaited, awaited}) add("a", approval);
  source.now += 30 * 24h;
  poll();
  for (FakeCi::Run& run : ci.runs) run.approval = expired;
  poll();
  EXPECT_THAT(source.faults(), IsEmpty());
  ASSERT_THAT(source.releases(), SizeIs(4));
  EXPECT_EQ(source.releases().back().at, ci.runs.back().at);
}

TEST_P(WaitingBuilds, CostAnIdlePollOnlyAFewRequests) {
  for (int i = 0; i < 40; ++i) add("a", awaited);
  poll();
  source.network.requests.clear();
  poll();
  EXPECT_LT(source.network.requests.size(), 12);
  EXPECT_THAT(source.releases(), SizeIs(40));
}

INSTANTIATE_TEST_SUITE_P(Sources, WaitingBuilds,
                         testing::Values("github", "gitlab", "bitbucket", "azure_devops"),
                         [](const auto& test) { return test.param; });

TEST(GitHubTimeLimit, FailsACancelledRunOnlyIfAJobMetIt) {
  for (const std::string cause : {"exceeded the maximum execution time", "was replaced"}) {
    SourceDriver source(
        "{type: github, url: 'http://ci.test', repo: a/b, branch: main, faults: {from: builds, "
        "builds_in_a_row: 1}}");
    source.routes = {
        {"/actions/runs?",
         answer_with(
             R"({"workflow_runs": [{"id": 1, "workflow_id": 5, "head_branch": "main", "status": "completed",
           "conclusion": "cancelled", "created_at": "2026-05-31", "updated_at": "2026-05-31"}]})")},
        {"/runs/1/jobs", answer_with(R"({"jobs": [{"id": 7, "conclusion": "cancelled"}]})")},
        {"/check-runs/7/annotations", answer_with(R"([{"message": "The job )" + cause + "\"}]")}};
    ASSERT_EQ(source.poll(), "");
    EXPECT_THAT(source.faults(), SizeIs(cause == "was replaced" ? 0 : 1));
  }
}

}  // namespace
}  // namespace regroup::waiting_builds_test
