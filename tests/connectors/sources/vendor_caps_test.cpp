// Servers that cap their lists, or link to the next page oddly.
#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "tests/support/source_driver.hpp"

namespace regroup::vendor_caps_test {
namespace {

using namespace std::chrono_literals;

int number_in(const HttpRequest& request, const char* parameter, int otherwise) {
  return static_cast<int>(parse_integer(query_value(request.url, parameter)).value_or(otherwise));
}

bool asks(const HttpRequest& request, const char* piece) {
  return request.url.find(piece) != std::string::npos;
}

TEST(VendorCaps, GitHubsThousandReleasesSyncWithANote) {
  Workspace work;
  work.configure(
      "team_size: 10, start: 2025-06-01, sources: [{type: github, url: 'http://git.test', repo: "
      "a/b, releases: releases}]");
  work.network.handler = [&](const HttpRequest& request) {
    if (!asks(request, "/releases")) return answer_with("{}");
    const int page = number_in(request, "page", 1);
    if (page > 10) return answer_with("{}", 422);
    Json list = Json::array();
    for (int id = 100 * page - 100; id < 100 * page; ++id)
      list.push_back(
          {{"id", id}, {"tag_name", std::to_string(id)}, {"published_at", work.now() - id * 1h}});
    return answer_with(
        list.dump(), 200,
        {{"link", fmt::format("<{}>; rel=next", replace_query_value(request.url, "page",
                                                                    std::to_string(page + 1)))}});
  };
  ASSERT_EQ(work.round().status, 0);
  ASSERT_EQ(work.round().status, 0);
  EXPECT_EQ(work.status()["releases"].integer(), 1000);
  EXPECT_THAT(work.run({"status"}).said(),
              HasSubstr("only the newest 1,000 items, so the history before 2026-01-19"));
}

TEST(VendorCaps, BitbucketsLinkKeepsOurOrderAndFilter) {
  SourceDriver source(
      "{type: bitbucket, url: 'http://b.test', repo: a/b, branch: main, releases: builds}");
  source.routes = {{"/pipelines?",
                    answer_with(R"({"values": [], "next": "http://b.test/x?page=2&pagelen=50"})")},
                   {"/pipelines?page=2", answer_with(R"({"values": []})")}};
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.urls(),
              testing::Contains(AllOf(HasSubstr("page=2"), HasSubstr("sort=-created_on"),
                                      HasSubstr("target.branch=main"))));
}

TEST(VendorCaps, JirasOpenListNeverPagesDeep) {
  SourceDriver source("{type: jira, url: 'http://jira.test', project: PAY, faults: true}");
  source.reconciles = true;
  source.network.handler = [&](const HttpRequest& request) {
    const std::string jql = query_value(request.url, "jql");
    const int start = number_in(request, "startAt", 0);
    if (start >= 1000) return answer_with("{}", 500);
    if (jql.find("!= Done") == std::string::npos) return answer_with(R"({"issues": []})");
    const std::size_t key = jql.find("PAY-");
    const int after = key == std::string::npos ? 0 : std::stoi(jql.substr(key + 4));
    Json page{{"total", 1200 - after}};
    for (int id = after + start + 1; id <= after + start + 100; ++id) {
      page["issues"].push_back({{"id", id},
                                {"key", fmt::format("PAY-{}", id)},
                                {"fields",
                                 {{"created", "2001-01-01"},
                                  {"updated", "2001-01-01"},
                                  {"issuetype", {{"name", "Bug"}}}}}});
    }
    return answer_with(page.dump());
  };
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.faults(), SizeIs(1200));
}

TEST(VendorCaps, AnOldAzureServerIsReadOnlyAsFarBackAsAMergeCanHaveBeenOpen) {
  SourceDriver source(
      "{type: azure_devops, url: 'http://a.test', project: P, api_version: '7.0', releases: "
      "merges}");
  bool late_merge = false;
  source.network.handler = [&](const HttpRequest& request) {
    Json list = Json::array();
    const int first = number_in(request, "$skip", 0);
    for (int id = first; id < std::min(first + 100, 1000) && asks(request, "pullrequests"); ++id) {
      const Instant created = source.now - id * 72h;
      if (id != 150 || late_merge)
        list.push_back({{"pullRequestId", id},
                        {"status", "completed"},
                        {"creationDate", created},
                        {"closedDate", id == 150 ? source.now : created}});
    }
    return answer_with(Json{{"value", list}}.dump());
  };
  ASSERT_EQ(source.poll(), "");
  source.network.requests.clear();
  late_merge = source.reconciles = true;
  ASSERT_EQ(source.poll(), "");
  EXPECT_THAT(source.releases(), SizeIs(1000));
  EXPECT_LT(source.network.requests.size(), 6);
}

}  // namespace
}  // namespace regroup::vendor_caps_test
