// What these two do differently from all other servers.
#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "tests/support/source_driver.hpp"

namespace regroup::linear_bitbucket_test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::Pair;

std::string issue(const std::string& id, const std::string& label, const std::string& state,
                  const std::string& more = "") {
  return fmt::format(
      R"({{"id": "{0}", "identifier": "ENG-{0}", "title": "{0}", "createdAt": "2026-05-01T00:00:00.000Z", "updatedAt": "2026-05-03T00:00:00.000Z", "labels": {{"nodes": [{{"name": "{1}"}}]}}, {3} "state": {{"type": "{2}"}}}})",
      id, label, state, more);
}

class Linear : public testing::Test {
 protected:
  static SourceDriver& serve(SourceDriver& source, const Words& issues) {
    source.routes["/graphql"] = answer_with(fmt::format(
        R"({{"data": {{"teams": {{"nodes": [{{"id": "t"}}]}}, "issues": {{"nodes": [{}]}}}}}})",
        join(issues, ",")));
    return source;
  }
  static std::string settings(const std::string& more) {
    return "{type: linear, url: 'http://a.test/graphql', team: eng, " + more + "}";
  }

  SourceDriver source{settings("token: lin_api_4711, faults: true, releases: true")};
};

TEST_F(Linear, TellsFixedFromCancelledTrashedAndArchived) {
  serve(source,
        {issue("1", "Bug", "triage", R"("priority": 1, "url": "https://evil.test/acme/issue/x",)"),
         issue("2", "Bug", "completed",
               R"("completedAt": "2026-05-02T00:00:00Z", "archivedAt": "2026-05-03T00:00:00Z",)"),
         issue("3", "Bug", "canceled", R"("priority": 0,)"),
         issue("4", "Bug", "started", R"("trashed": true,)"),
         issue("5", "Bug", "started", R"("archivedAt": "2026-05-03T00:00:00Z",)"),
         issue("6", "Feature", "completed"), issue("7", "Feature", "canceled"),
         issue("8", "Feature", "completed", R"("trashed": true,)")});
  ASSERT_EQ(source.poll(), "");
  const std::vector<Event> faults = source.faults();
  ASSERT_THAT(faults, SizeIs(3));
  EXPECT_EQ(faults[0].priority, "Urgent");
  EXPECT_EQ(faults[0].link, "https://linear.app/acme/issue/ENG-1");
  EXPECT_EQ(faults[1].closed_at, at_time("2026-05-02"));
  EXPECT_EQ(faults[1].closure, Closure::fixed);
  EXPECT_EQ(faults[2].closure, Closure::declined);
  EXPECT_EQ(faults[2].priority, "");
  ASSERT_THAT(source.releases(), SizeIs(1));
  EXPECT_EQ(source.releases()[0].label, "ENG-6");
}

TEST_F(Linear, FiltersSeeIntegrations) {
  for (const std::string filter : {"exclude_bots: true", "exclude_authors: [sentry]"}) {
    SourceDriver filtered(settings("faults: {" + filter + "}"));
    serve(filtered,
          {issue("1", "Bug", "started", R"("creator": null, "botActor": {"name": "Sentry"},)"),
           issue("2", "Bug", "started",
                 R"("creator": {"name": "Ann"}, "botActor": {"name": "Slack"},)")});
    ASSERT_EQ(filtered.poll(), "");
    EXPECT_THAT(filtered.open_titles(), ElementsAre("2"));
  }
}

TEST_F(Linear, SendsAKeyBareAndAnOAuthTokenAsBearer) {
  serve(source, {}).poll();
  EXPECT_THAT(source.network.requests[0].headers, Contains(Pair("Authorization", "lin_api_4711")));
  EXPECT_THAT(source.network.requests[0].body, HasSubstr(R"("eq":"ENG")"));
  SourceDriver other(settings("token: lin_oauth_1, faults: true"));
  serve(other, {}).poll();
  EXPECT_THAT(other.network.requests[0].headers,
              Contains(Pair("Authorization", "Bearer lin_oauth_1")));
}

TEST_F(Linear, ReadsErrorsBeforeTheStatus) {
  source.routes["/graphql"] = answer_with(
      R"({"errors": [{"message": "Slow down", "extensions": {"code": "RATELIMITED"}}]})", 400,
      {{"x-ratelimit-requests-remaining", "7"},
       {"x-ratelimit-complexity-remaining", "0"},
       {"x-ratelimit-complexity-reset", std::to_string(unix_seconds(source.now + 10min) * 1000)}});
  EXPECT_THAT(source.poll(), AllOf(HasSubstr("HTTP 400"), HasSubstr("rate limit")));
  EXPECT_EQ(source.wait, 10min + 1s);
  source.routes["/graphql"] =
      answer_with(R"({"errors": [{"extensions": {"type": "authentication error"}}]})", 400);
  EXPECT_THAT(source.poll(), HasSubstr("token is missing, wrong or expired"));
  source.routes["/graphql"] =
      answer_with(R"({"data": {"issues": {"nodes": []}}, "errors": [{"message": "Half done"}]})");
  EXPECT_THAT(source.poll(), HasSubstr("Half done"));
}

TEST_F(Linear, BeginsAgainWhereAStoredPageIsRefused) {
  int status_of_next_page = 503;
  bool has_more = true;
  source.network.handler = [&](const HttpRequest& request) {
    if (request.body.find("\"after\"") != std::string::npos)
      return answer_with(R"({"errors": [{"extensions": {"code": "INVALID_INPUT"}}]})",
                         status_of_next_page);
    return answer_with(fmt::format(
        R"({{"data": {{"issues": {{"nodes": [{}], "pageInfo": {{"hasNextPage": {}, "endCursor": "c"}}}}, "teams": {{"nodes": [{{}}]}}}}}})",
        issue("1", "Bug", "started"), has_more));
  };
  EXPECT_THAT(source.poll(), HasSubstr("503"));
  status_of_next_page = 200;
  has_more = false;
  EXPECT_EQ(source.poll(), "");
}

TEST_F(Linear, NamesATeamThatIsNotThere) {
  source.routes["/graphql"] =
      answer_with(R"({"data": {"teams": {"nodes": []}, "issues": {"nodes": []}}})");
  EXPECT_THAT(source.poll(), HasSubstr("no team has the key ENG"));
}

std::string pipeline(int number, const std::string& state, const std::string& target = "") {
  return fmt::format(
      R"({{"uuid": "{{{0}}}", "build_number": {0}, "created_on": "2026-05-31T10:0{0}:00.123456+00:00", "state": {1}, "target": {{{2} "commit": {{"hash": "c{0}"}}}}}})",
      number, state, target);
}

TEST(BitbucketPipelines, AreFollowedToTheirEndAndOnlyOnTheirOwnBranchAndSteps) {
  const std::string good = R"({"name": "COMPLETED", "result": {"name": "SUCCESSFUL"}})";
  const std::string red = R"({"name": "COMPLETED", "result": {"name": "FAILED"}})";
  SourceDriver source(
      "{type: bitbucket, url: 'http://a.test/2.0', repo: a/b, user: me, token: 1234, branch: main, "
      "releases: builds, faults: {builds_in_a_row: 1}}");
  const auto list = [&](const Words& pipelines) {
    source.routes["/2.0/repositories/a/b/pipelines?"] =
        answer_with(R"({"values": [)" + join(pipelines, ",") + "]}");
    ASSERT_EQ(source.poll(), "");
  };
  list({pipeline(6, R"({"name": "IN_PROGRESS"})"),
        pipeline(5, good, R"("pullrequest": {"id": 1},)"),
        pipeline(4, good, R"("ref_name": "side",)"),
        pipeline(3, good, R"("selector": {"type": "custom", "pattern": "tidy"},)"),
        pipeline(2, red), pipeline(1, R"({"name": "IN_PROGRESS", "stage": {"name": "PAUSED"}})")});
  EXPECT_THAT(source.network.requests[0].headers,
              Contains(Pair("Authorization", "Basic bWU6MTIzNA==")));
  EXPECT_THAT(source.open_titles(), SizeIs(1));
  EXPECT_THAT(source.releases(), SizeIs(2));
  list({pipeline(7, R"({"name": "IN_PROGRESS", "stage": {"name": "PAUSED"}})"),
        pipeline(6, R"({"name": "IN_PROGRESS"})")});
  EXPECT_THAT(source.open_titles(), SizeIs(1));  // The step that failed may be the one that waits.
  source.routes["/pipelines/{6}"] = answer_with(pipeline(6, good));
  list({});
  EXPECT_THAT(source.open_titles(), IsEmpty());
  EXPECT_THAT(source.releases(), SizeIs(4));
}

TEST(BitbucketCloud, TurnsPagesAtItsOwnAddressWhateverTheLinkSays) {
  SourceDriver source("{type: bitbucket, url: 'http://a.test/gate', repo: a/b, releases: merges}");
  source.routes["/pullrequests?"] =
      answer_with(R"({"values": [], "next": "http://b.test/2.0/x?page=2"})");
  source.routes["http://a.test/gate/repositories/a/b/pullrequests?page=2"] = answer_with(
      R"({"values": [{"id": 1, "state": "MERGED", "closed_on": "2026-05-01T00:00:00+00:00"}]})");
  EXPECT_EQ(source.poll(), "");
  EXPECT_THAT(source.releases(), SizeIs(1));
}

TEST(BitbucketDataCenter, TakesTheSiteOrItsApiAsUrl) {
  for (const char* url : {"http://a.test/code", "http://a.test/code/rest/api/latest"}) {
    SourceDriver source(fmt::format(
        "{{type: bitbucket, flavor: data_center, url: '{}', repo: PAY/app, releases: merges}}",
        url));
    source.routes["/code/rest/api/latest/projects/PAY/repos/app/pull-requests?"] = answer_with(
        R"({"isLastPage": true, "values": [{"id": 7, "state": "MERGED", "closedDate": 1777593600000}, {"id": 8, "state": "DECLINED"}]})");
    ASSERT_EQ(source.poll(), "");
    ASSERT_THAT(source.releases(), SizeIs(1));
    EXPECT_EQ(source.releases()[0].at, at_time("2026-05-01"));
    EXPECT_EQ(source.releases()[0].link,
              "http://a.test/code/projects/PAY/repos/app/pull-requests/7");
  }
}

}  // namespace
}  // namespace regroup::linear_bitbucket_test
