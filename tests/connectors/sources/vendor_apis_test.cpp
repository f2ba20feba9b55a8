// Mistakes that other pollers have made. Deletions, edits during paging and partial syncs are in
// the conformance suite.
#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "tests/support/source_driver.hpp"

namespace regroup::vendor_apis_test {
namespace {

using testing::Contains;

constexpr const char* github = "{type: github, url: 'http://a.test', repo: a/b, ";
constexpr const char* jira =
    "{type: jira, url: 'http://a.test', project: A, user: me, token: secret-1, ";

std::string jira_issue(int id, const std::string& time, const std::string& type = "Bug",
                       const std::string& category = "new") {
  return fmt::format(
      R"({{"id": "{0}", "key": "A-{0}", "fields": {{"summary": "S{0}", "created": "{1}", "updated": "{1}", "issuetype": {{"name": "{2}"}}, "status": {{"statusCategory": {{"key": "{3}"}}}}}}}})",
      id, time, type, category);
}

HttpResponse list_of(const std::string& key, const Words& items) {
  return answer_with(fmt::format(R"({{"{}": [{}]}})", key, join(items, ",")));
}

void be_cloud(SourceDriver& source) {
  source.routes = {{"/rest/api", answer_with(R"({"deploymentType": "Cloud"})")}};
}

TEST(VendorApis, JiraIsAskedInMillisecondsAndWithNoUpperBound) {
  for (const char* same_time : {"2026-05-01T20:00:00.000+0800", "2026-05-01T05:00:00.000-0700"}) {
    SourceDriver source(jira + std::string("faults: true}"));
    be_cloud(source);
    source.routes["/search/jql"] = list_of("issues", {jira_issue(1, same_time)});
    source.poll();
    source.poll();
    const long long since = unix_seconds(at_time("2026-05-01T11:45Z")) * 1000;
    EXPECT_THAT(source.urls(), ElementsAre(HasSubstr(fmt::format(
                                   "jql=project = \"A\" AND updated >= {} ORDER BY", since))));
  }
}

TEST(VendorApis, AnExpiredJiraTokenIsNoEmptyProject) {
  SourceDriver source(jira + std::string("faults: true}"));
  be_cloud(source);
  source.routes["/search/jql"] =
      answer_with(R"({"issues": []})", 200, {{"x-seraph-loginreason", "AUTHENTICATED_FAILED"}});
  EXPECT_THAT(source.poll(), HasSubstr("token is wrong or expired"));
  source.routes["/search/jql"].headers.clear();
  source.routes["/api/3/myself"] = answer_with("", 401);
  EXPECT_THAT(source.poll(), HasSubstr("HTTP 401"));
  source.routes.erase("/api/3/myself");
  source.routes["/3/project/A"] = answer_with("", 404);
  EXPECT_THAT(source.poll(), HasSubstr("the project A does not exist"));
}

TEST(VendorApis, AWithdrawnEndpointShowsTheServersMessage) {
  SourceDriver source(jira + std::string("faults: true}"));
  be_cloud(source);
  source.routes["/search/jql"] = answer_with(R"({"errorMessages": ["Use the new one"]})", 410);
  EXPECT_THAT(source.poll(), AllOf(HasSubstr("Use the new one"), HasSubstr("withdrawn")));
}

TEST(VendorApis, AWrongRedmineKeyIsNoEmptyProject) {
  SourceDriver source(
      "{type: redmine, url: 'http://a.test', project: a, token: secret-1, faults: true}");
  source.routes = {{"issues.json", list_of("issues", {})}, {"users/current", answer_with("", 401)}};
  EXPECT_THAT(source.poll(), HasSubstr("token is missing, wrong or expired"));
}

TEST(VendorApis, ARunThatOutlastsThePollIsAskedForAgain) {
  const auto run = [](int id, const char* status, const char* day) {
    return fmt::format(
        R"({{"id": {0}, "status": "{1}", "conclusion": "success", "created_at": "{2}", "updated_at": "{2}"}})",
        id, status, day);
  };
  SourceDriver source(github + std::string("releases: builds}"));
  source.routes["runs?"] = list_of("workflow_runs", {run(1, "in_progress", "2026-05-20")});
  source.poll();
  EXPECT_THAT(source.releases(), IsEmpty());
  source.routes = {{"runs?", list_of("workflow_runs", {run(2, "completed", "2026-05-30")})},
                   {"runs/1", answer_with(run(1, "completed", "2026-05-31"))}};
  source.poll();
  EXPECT_THAT(source.releases(), SizeIs(2));
}

TEST(VendorApis, JenkinsIsAskedForRangesAndOverlappingBuildsAllCount) {
  const auto build = [](int number, bool building) {
    return fmt::format(
        R"({{"number": {0}, "result": "SUCCESS", "building": {1}, "timestamp": 178000000{0}000}})",
        number, building);
  };
  SourceDriver source(
      "{type: jenkins, url: 'http://a.test', job: team/app, branch: fix/x, releases: builds}");
  source.routes = {{"/job/team/job/app/job/fix%2Fx/",
                    list_of("allBuilds", {build(3, false), build(2, true), build(1, false)})}};
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.releases(), SizeIs(2));
  source.routes.begin()->second =
      list_of("allBuilds", {build(3, false), build(2, false), build(1, false)});
  source.poll();
  EXPECT_THAT(source.releases(), SizeIs(3));
  EXPECT_THAT(source.urls(), ElementsAre(HasSubstr("]{0,100}")));
}

TEST(VendorApis, LinksAreFollowedAsGivenButNeverToAnotherOrigin) {
  SourceDriver source(github + std::string("releases: merges}"));
  source.routes = {
      {"/pulls",
       answer_with("[]", 200,
                   {{"link", R"(<http://a.test/repositories/7/list?after=abc>; rel="next")"}})},
      {"after=abc",
       answer_with("[ ]", 200, {{"link", R"(<http://b.test/list?page=3>; rel="next")"}})}};
  EXPECT_THAT(source.poll(), HasSubstr("another origin"));
  EXPECT_THAT(source.urls(),
              ElementsAre(HasSubstr("/pulls"), "http://a.test/repositories/7/list?after=abc"));
}

TEST(VendorApis, ACommentOnAnOldMergeNeitherEndsTheScanNorCountsItAgain) {
  const auto merge = [](int number, const char* merged, const char* updated) {
    return fmt::format(R"({{"number": {}, "merged_at": "{}", "updated_at": "{}"}})", number, merged,
                       updated);
  };
  SourceDriver source(github + std::string("releases: merges}"));
  source.routes["/pulls"] = answer_with("[" + merge(1, "2026-01-01", "2026-05-01") + "]");
  source.poll();
  source.routes = {{"/pulls", answer_with("[" + merge(1, "2026-01-01", "2026-05-30") + "]", 200,
                                          {{"link", "<?after=more>; rel=next"}})},
                   {"after=more", answer_with("[" + merge(2, "2026-05-20", "2026-05-20") + "]")}};
  source.poll();
  ASSERT_THAT(source.releases(), SizeIs(2));
  EXPECT_EQ(source.releases()[0].at, at_time("2026-01-01"));
}

TEST(VendorApis, WiqlIsSentWithTimePrecisionAndAnIdlePollIsOneRequest) {
  SourceDriver source("{type: azure_devops, url: 'http://a.test', project: a, faults: true}");
  source.routes[""] = answer_with(R"({"workItems": [], "value": []})");
  source.poll();
  source.routes[""].headers["retry-after"] = "30";
  EXPECT_EQ(source.poll(), "");
  EXPECT_THAT(source.urls(), ElementsAre(HasSubstr("timePrecision=true")));
  EXPECT_EQ(source.wait, Seconds{30});
}

TEST(GitHub, UsesConditionalRequestsAndWaitsForTheReset) {
  SourceDriver source(github + std::string("releases: merges}"));
  source.routes[""] = answer_with("[]", 200, {{"etag", "\"v1\""}});
  source.poll();
  source.routes[""] = answer_with("", 304);
  EXPECT_EQ(source.poll(), "");
  EXPECT_THAT(source.network.requests.at(0).headers,
              Contains(testing::Pair("If-None-Match", "\"v1\"")));
  source.routes[""] =
      answer_with("{}", 403,
                  {{"x-ratelimit-remaining", "0"},
                   {"x-ratelimit-reset", std::to_string(unix_seconds(source.now) + 99)}});
  EXPECT_THAT(source.poll(), HasSubstr("rate limit"));
  EXPECT_EQ(source.wait, Seconds{100});
}

TEST(GitHub, DoesNotTrustTheETagOfAFullPage) {
  SourceDriver source(github + std::string("faults: true}"));
  source.routes[""] = answer_with("[" + join(Words(100, R"({"pull_request": {}})"), ",") + "]", 200,
                                  {{"etag", "\"v1\""}});
  source.poll();
  source.poll();
  EXPECT_THAT(source.network.requests.at(0).headers, Not(Contains(testing::Key("If-None-Match"))));
}

TEST(FailingTests, OneBrokenReportHoldsUpNoOther) {
  SourceDriver source(
      "{type: jenkins, url: 'http://a.test', job: a, faults: {builds_in_a_row: 1}}");
  source.routes = {
      {"",
       list_of("allBuilds", {R"({"number": 2, "result": "FAILURE", "timestamp": 1780000002000})",
                             R"({"number": 1, "result": "FAILURE", "timestamp": 1780000001000})"})},
      {"1/testReport", answer_with("", 500)},
      {"2/testReport", answer_with("", 500)}};
  EXPECT_THAT(source.poll(), HasSubstr("HTTP 500"));
  source.routes["2/testReport"] =
      list_of("suites", {R"({"cases": [{"name": "a", "status": "REGRESSION"}]})"});
  EXPECT_EQ(source.poll(), "");
  EXPECT_THAT(source.open_titles(), ElementsAre("a fails"));
}

TEST(Filters, RequireAndExclude) {
  const auto issue = [](const char* title, const char* more) {
    return fmt::format(R"({{"number": "{0}", "title": "{0}", "created_at": "2026-05-01", {1}}})",
                       title, more);
  };
  const Words issues{issue("a", R"("labels": ["bug", "ui"], "milestone": {"title": "v1"})"),
                     issue("b", R"("labels": ["Bug", "wontfix"])"),
                     issue("c", R"("labels": ["bug"], "user": {"login": "scan[bot]"})"),
                     issue("d", R"("labels": ["ui"], "type": {"name": "Bug"})")};
  for (const auto& [filter, titles] : {std::pair{"true", "abcd"},
                                       {"{labels: [bug]}", "abc"},
                                       {"{exclude_labels: [wontfix]}", "acd"},
                                       {"{require_labels: [bug, ui]}", "a"},
                                       {"{exclude_bots: true}", "abd"},
                                       {"{milestone: v1}", "a"},
                                       {"{types: [bug]}", "d"}}) {
    SourceDriver source(fmt::format("{}faults: {}}}", github, filter));
    source.routes[""] = answer_with("[" + join(issues, ",") + "]");
    source.poll();
    EXPECT_EQ(join(source.open_titles(), ""), titles) << filter;
  }
}

TEST(Jira, JudgesExtraJqlOnTheServerAndReleasesDoneStories) {
  SourceDriver source(jira + std::string("faults: {jql: 'team = X'}, releases: {types: [Story]}}"),
                      "v1");
  be_cloud(source);
  source.routes["/search/jql"] =
      list_of("issues",
              {jira_issue(1, "2026-05-01"), jira_issue(2, "2026-05-01"),
               jira_issue(3, "2026-05-02", "Story", "done"), jira_issue(4, "2026-05-02", "Story")});
  source.routes["id in (1,2) AND (team = X)"] = list_of("issues", {R"({"id": "2"})"});
  source.routes["/jql?jql=id in (1)&"] = list_of("issues", {R"({"id": "1"})"});
  source.routes["/A/versions"] = answer_with(R"([{"id": "7", "name": "v1"}])");
  source.routes["approximate-count"] = answer_with(R"({"count": 42})");
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.open_titles(), ElementsAre("S2"));
  EXPECT_THAT(source.releases(), SizeIs(1));
  EXPECT_EQ(source.scope, 42);

  source.routes["id in (1,2) AND (team = X)"] = source.routes["\"A\" AND (team = X)"] =
      list_of("issues", {});
  EXPECT_THAT(source.poll(), HasSubstr("jql matches no issue"));
  EXPECT_THAT(source.open_titles(), ElementsAre("S2"));
}

TEST(Jira, DatesAVersionWithoutADateWhenItIsSeenReleased) {
  SourceDriver source(jira + std::string("releases: versions}"));
  be_cloud(source);
  const std::string old = R"([{"id": "1", "name": "a", "released": true})";
  source.routes["/A/versions"] = answer_with(old + "]");
  source.poll();
  source.routes["/A/versions"] =
      answer_with(old + R"(, {"id": "2", "name": "b", "released": true}])");
  source.poll();
  const Instant seen = source.now;
  source.now += std::chrono::days{1};
  source.poll();
  ASSERT_THAT(source.releases(), SizeIs(1));
  EXPECT_EQ(source.releases()[0].at, seen);
}

TEST(GitHub, CountsATagThatIsMadeAgainOnceAndUnderItsFirstId) {
  SourceDriver source(github + std::string("releases: releases}"));
  source.routes[""] = answer_with(R"([{"id": 5, "tag_name": "v1", "published_at": "2026-05-01"}])");
  source.poll();
  source.routes[""] = answer_with(R"([{"id": 9, "tag_name": "v1", "published_at": "2026-05-09"}])");
  source.poll();
  ASSERT_THAT(source.releases(), SizeIs(1));
  EXPECT_EQ(source.releases()[0].id, "5");
  EXPECT_EQ(source.releases()[0].at, at_time("2026-05-01"));
}

TEST(Closure, KnowsSpellingsScopesAndTranslations) {
  for (const char* word : {"Won’t Do", "not_planned", "Reviewed/Won't Fix", "Zurückgestellt"})
    EXPECT_EQ(closure_of(word), Closure::declined) << word;
  for (const char* word : {"resolution::duplicate", "As Designed", "Отклонена", "却下"})
    EXPECT_EQ(closure_of(word), Closure::invalid) << word;
  for (const char* word : {"", "Done", "completed", "Erledigt", "duplicate rows"})
    EXPECT_EQ(closure_of(word), Closure::fixed) << word;
}

TEST(Jira, ReleasesReleasedVersions) {
  SourceDriver source(jira + std::string("releases: versions}"));
  be_cloud(source);
  source.routes["/A/versions"] = answer_with(
      R"([{"id": "1", "released": true, "releaseDate": "2026-04-01"}, {"id": "2", "released": false, "releaseDate": "2026-05-01"}])");
  source.poll();
  ASSERT_THAT(source.releases(), SizeIs(1));
  EXPECT_EQ(source.releases()[0].at, at_time("2026-04-01"));
}

TEST(FailingTests, OfGitLabAndAzureOpenAndCloseFaults) {
  struct Case {
    const char* settings;
    const char* list;
    const char* build;
    const char* results;
    const char* failing;
    const char* passing;
  };
  const Case cases[] = {
      {"type: gitlab", "[@]",
       R"({"id": #, "status": "failed", "ref": "main", "updated_at": "2026-05-0#"})", "test_report",
       R"({"test_suites": [{"test_cases": [{"classname": "A", "name": "b", "status": "error"}]}]})",
       R"({"test_suites": [{"test_cases": [{"classname": "A", "name": "b", "status": "success"}]}]})"},
      {"type: azure_devops", R"({"value": [@]})",
       R"({"id": #, "status": "completed", "result": "failed", "sourceBranch": "refs/heads/main", "finishTime": "2026-05-0#"})",
       "/9/results", R"({"value": [{"automatedTestName": "A.b", "outcome": "Failed"}]})",
       R"({"value": [{"automatedTestName": "A.b", "outcome": "Passed"}]})"}};
  for (const Case& c : cases) {
    SourceDriver source(fmt::format(
        "{{{}, url: 'http://a.test', project: a, branch: main, faults: tests}}", c.settings));
    auto next = [&, number = 0](const char* results) mutable {
      source.routes = {{"", answer_with(replace_all(
                                c.list, "@", replace_all(c.build, "#", std::to_string(++number))))},
                       {"test/runs", list_of("value", {R"({"id": 9, "name": "unit"})"})},
                       {c.results, answer_with(results)}};
      EXPECT_EQ(source.poll(), "");
      return source.open_titles();
    };
    EXPECT_THAT(next(c.failing), IsEmpty());
    EXPECT_THAT(next(c.failing), ElementsAre("A.b fails"));
    EXPECT_THAT(next(c.passing), IsEmpty());
  }
}

}  // namespace
}  // namespace regroup::vendor_apis_test
