// Ways in which one CI system runs builds. What they share is in the build conformance suite.
#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "tests/support/source_driver.hpp"

namespace regroup::ci_vendors_test {
namespace {

std::string workflow_run(int id, const char* event, const char* conclusion, const char* updated) {
  return fmt::format(
      R"({{"id": {0}, "workflow_id": 1, "head_sha": "{0}", "head_branch": "main", "event": "{1}", "status": "completed", "conclusion": "{2}", "created_at": "2026-05-2{0}", "updated_at": "{3}"}})",
      id, event, conclusion, updated);
}

TEST(GitHubActions, IgnoresChoresAndSeesARerunThatTheListDoesNotShow) {
  SourceDriver source(
      "{type: github, url: 'http://a.test', repo: a/b, branch: main, releases: builds, faults: "
      "{from: builds, builds_in_a_row: 1}}");
  source.routes["runs?"] = answer_with(fmt::format(
      R"({{"workflow_runs": [{}, {}]}})", workflow_run(2, "schedule", "success", "2026-05-22"),
      workflow_run(1, "push", "failure", "2026-05-21")));
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.releases(), IsEmpty());
  EXPECT_THAT(source.open_titles(), SizeIs(1));
  source.routes = {{"runs?", answer_with(R"({"workflow_runs": []})")},
                   {"runs/1", answer_with(workflow_run(1, "push", "success", "2026-05-31"))}};
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.releases(), SizeIs(1));
  EXPECT_THAT(source.open_titles(), IsEmpty());
}

TEST(GitLabPipelines, ReadsAChildThatOutlastsAParentAtAManualJob) {
  SourceDriver source(
      "{type: gitlab, url: 'http://a.test', project: a, branch: main, releases: builds, faults: "
      "{from: tests, builds_in_a_row: 1}}");
  source.routes = {
      {"pipelines?",
       answer_with(
           R"([{"id": 1, "status": "manual", "ref": "main", "updated_at": "2026-05-31"}])")},
      {"1/bridges", answer_with(R"([{"downstream_pipeline": {"id": 2, "status": "running"}}])")},
      {"2/test_report",
       answer_with(
           R"({"test_suites": [{"test_cases": [{"classname": "A", "name": "b", "status": "failed"}]}]})")}};
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.releases(), SizeIs(1));
  EXPECT_THAT(source.open_titles(), IsEmpty());
  source.routes["1/bridges"].body =
      replace_all(source.routes["1/bridges"].body, "running", "failed");
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.open_titles(), ElementsAre("A.b fails"));
}

TEST(AzurePipelines, TellsAssembliesApartAndTakesTheLastAttempt) {
  SourceDriver source(
      "{type: azure_devops, url: 'http://a.test', project: a, branch: main, faults: {from: tests, "
      "builds_in_a_row: 1, one_fault_per: test}}");
  const std::string results =
      R"({"value": [{"automatedTestName": "t", "automatedTestStorage": "a", "outcome": "Failed"}, {"automatedTestName": "t", "automatedTestStorage": "b", "outcome": "@"}]})";
  source.routes = {
      {"builds?",
       answer_with(
           R"({"value": [{"id": 1, "status": "completed", "result": "failed", "sourceBranch": "refs/heads/main", "finishTime": "2026-05-30"}]})")},
      {"test/runs?", answer_with(R"({"value": [{"id": 7}]})")},
      {"7/results", answer_with(replace_all(results, "@", "Failed"))},
      {"8/results", answer_with(replace_all(results, "@", "Passed"))}};
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.open_titles(), SizeIs(2));
  source.routes["builds?"].body = replace_all(source.routes["builds?"].body, "05-30", "05-31");
  source.routes["test/runs?"].body =
      R"({"value": [{"id": 7}, {"id": 8, "pipelineReference": {"jobReference": {"attempt": 2}}}]})";
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.open_titles(), ElementsAre("t (a) fails"));
}

}  // namespace
}  // namespace regroup::ci_vendors_test
