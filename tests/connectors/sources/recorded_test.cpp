// The expected facts are those that recorded/README.md states, but that two good builds of one
// commit are one release.
#include "tests/support/source_driver.hpp"

namespace regroup::recorded_test {
namespace {

HttpResponse recording(const std::string& name, int status = 200) {
  return answer_with(file_text(shared_path("recorded/" + name + ".json")), status);
}

TEST(Recorded, ReadersExtractTheStatedFacts) {
  REQUIRE_SHARED("recorded");
  struct Case {
    const char* file;
    std::string settings;
    std::size_t events;
    std::size_t open;
    const char* first;
    const char* last;
  };
  const std::string github = "type: github, repo: a/b, ";
  const std::string gitlab = "type: gitlab, project: a/b, ";
  const std::string gitea = "type: gitea, repo: a/b, ";
  const Case cases[] = {
      {"github/issues", github + "faults: {types: ['*']}", 26, 0, "2018-08-02T03:09:57Z",
       "2019-08-23T03:27:38Z"},
      {"github/issues", github + "faults: {labels: [bug]}", 2, 0, nullptr, nullptr},
      {"github/issues-typed", github + "faults: true", 3, 3, "2025-09-09T14:51:27Z",
       "2025-09-17T11:53:11Z"},
      {"github/pulls", github + "releases: merges", 26, 0, "2018-07-26T02:32:41Z",
       "2022-02-14T13:51:40Z"},
      {"github/actions-runs", github + "releases: builds", 3, 0, nullptr, nullptr},
      {"github/releases", github + "releases: releases", 10, 0, "2020-02-11T01:40:08Z",
       "2021-04-26T04:44:57Z"},
      {"gitlab/issues", gitlab + "faults: {types: ['*']}", 16, 4, "2019-06-20T15:04:58Z",
       "2022-05-13T08:54:58Z"},
      {"gitlab/merge-requests", gitlab + "releases: merges", 10, 0, "2019-06-28T14:32:06Z",
       "2021-08-12T06:12:54Z"},
      {"gitlab/pipelines", gitlab + "releases: builds", 1, 0, nullptr, nullptr},
      {"gitlab/releases", gitlab + "releases: releases", 10, 0, "2019-09-10T14:10:37Z",
       "2020-08-27T09:52:10Z"},
      {"gitea/issues-page1", gitea + "faults: {types: ['*']}", 30, 30, "2021-04-12T21:11:15Z",
       "2025-12-16T11:08:16Z"},
      {"gitea/issues-page4-last", gitea + "faults: {types: ['*']}", 17, 17, "2019-09-26T09:58:57Z",
       "2020-02-27T09:10:34Z"},
      {"gitea/pulls-page3", gitea + "releases: merges", 3, 0, "2019-09-26T14:20:35Z",
       "2019-11-26T19:40:49Z"},
      {"gitea/releases", gitea + "releases: releases", 12, 0, "2019-09-10T14:10:37Z",
       "2022-01-05T18:43:49Z"},
      {"jira-cloud/issues-with-changelog", "type: jira, project: A, faults: {types: ['*']}", 30, 5,
       "2020-06-12T00:13:13Z", "2020-06-12T00:52:23Z"},
      {"jenkins/allbuilds-pipeline", "type: jenkins, job: a, releases: builds", 2, 0, nullptr,
       nullptr},
      {"azure-devops/builds", "type: azure_devops, project: a, releases: builds", 2, 0,
       "2026-04-01T10:12:11Z", "2026-04-01T10:46:58Z"},
      {"azure-devops/pullrequests-completed", "type: azure_devops, project: a, releases: merges", 1,
       0, "2016-11-01T16:30:02Z", "2016-11-01T16:30:02Z"}};
  for (const Case& c : cases) {
    SCOPED_TRACE(c.file);
    SourceDriver source("{url: 'http://a.test', " + c.settings + "}");
    source.routes = {{"", recording(c.file)}, {"$skip=", answer_with(R"({"value": []})")}};
    ASSERT_EQ(source.poll(), "");
    const std::vector<Event> events = source.faults().empty() ? source.releases() : source.faults();
    ASSERT_THAT(events, SizeIs(c.events));
    EXPECT_THAT(source.open_titles(), SizeIs(c.open));
    if (c.first == nullptr) continue;
    EXPECT_EQ(format_time(events.front().at), c.first);
    EXPECT_EQ(format_time(events.back().at), c.last);
  }
}

TEST(Recorded, JiraDataCenterPagesByOffset) {
  REQUIRE_SHARED("recorded");
  SourceDriver source(
      "{type: jira, url: 'http://a.test', project: A, faults: {types: [extRequest]}}");
  source.network.handler = [&](const HttpRequest&) {
    return recording(source.network.requests.size() < 3 ? "jira-dc/search-page1"
                                                        : "jira-dc/search-page2");
  };
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.faults(), SizeIs(3));
  EXPECT_THAT(source.open_titles(), SizeIs(2));
}

TEST(Recorded, JenkinsReportsGiveTheirFailingTests) {
  REQUIRE_SHARED("recorded");
  for (const auto& [report, failing] :
       {std::pair{"jenkins/testreport-matrix", 8}, {"jenkins/testreport-plain", 2}}) {
    SourceDriver source(
        "{type: jenkins, url: 'http://a.test', job: a, faults: {one_fault_per: test}}");
    source.routes = {{"", recording("jenkins/allbuilds-pipeline")},
                     {"testReport", recording(report)}};
    ASSERT_EQ(source.poll(), "");
    EXPECT_THAT(source.open_titles(), SizeIs(failing));
  }
}

TEST(Recorded, AzureWorkItemsComeByQueryAndBatch) {
  REQUIRE_SHARED("recorded");
  SourceDriver source(
      "{type: azure_devops, url: 'http://a.test', project: a, faults: {types: [Task]}}");
  source.routes = {
      {"wiql", recording("azure-devops/wiql")},
      {"batch", recording("azure-devops/workitems-dated")},
      {"states", answer_with(R"({"value": [{"name": "To Do", "category": "Proposed"}]})")}};
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.open_titles(), SizeIs(2));
  EXPECT_THAT(source.network.requests,
              testing::Contains(testing::Field(&HttpRequest::body, HasSubstr("[40,41]"))));
  source.poll();
  EXPECT_THAT(source.network.requests.front().body, HasSubstr("2025-01-10T12:08:06Z"));
}

TEST(Recorded, ErrorsAreNeverEmptyLists) {
  REQUIRE_SHARED("recorded");
  SourceDriver gitea("{type: gitea, url: 'http://a.test', repo: a/b, faults: true}");
  gitea.routes[""] = recording("gitea/error-404", 404);
  EXPECT_THAT(gitea.poll(), HasSubstr("the repository a/b does not exist"));
  SourceDriver jira("{type: jira, url: 'http://a.test', project: A, faults: true}");
  jira.routes = {{"serverInfo", answer_with("{}")},
                 {"search", recording("jira-cloud/error-410", 410)}};
  EXPECT_THAT(jira.poll(), HasSubstr("has been removed"));
  SourceDriver jenkins("{type: jenkins, url: 'http://a.test', job: a, releases: builds}");
  jenkins.routes[""] = recording("jenkins/multibranch-jobs");
  EXPECT_THAT(jenkins.poll(), HasSubstr("feature-1, feature-2, main, PR-2"));
}

}  // namespace
}  // namespace regroup::recorded_test
