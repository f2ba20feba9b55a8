#include <fmt/format.h>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/sources/azure/azure_project.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/polling/builds.hpp"

namespace regroup::azure_devops {
namespace {

constexpr std::size_t results_in_a_page = 1000;
constexpr std::size_t most_results_of_a_run = 20'000;

Build::Outcome outcome_of(const std::string& result) {
  if (result == "succeeded") return Build::Outcome::good;
  return result == "failed" || result == "partiallySucceeded" ? Build::Outcome::failed
                                                              : Build::Outcome::abandoned;
}

// Only what did not pass is fetched: a test that is absent from a complete run has passed, or is
// gone.
void add_run(Api& api, const TeamProject& project, const JsonView& run, const std::string& group,
             TestReport& report) {
  const std::vector<std::string> failures{"Failed", "Aborted", "Timeout", "Error"};
  const std::string outcomes =
      join(failures, ",") + ",NotExecuted,Inconclusive,Blocked,NotApplicable,NotImpacted";
  for (std::size_t skip = 0;; skip += results_in_a_page) {
    if (skip >= most_results_of_a_run) {
      report.groups.erase(group);  // Not complete, so it closes nothing.
      return;
    }
    const std::vector<JsonView> results =
        api.get(project.api("/test/Runs/" + url_encode(run["id"].text()) + "/results",
                            {{"outcomes", outcomes},
                             {"$top", std::to_string(results_in_a_page)},
                             {"$skip", std::to_string(skip)}}))
            .list("value");
    for (const JsonView& result : results) {
      using enum TestReport::Result;
      const std::string outcome = result["outcome"].text();
      report.add(
          result[result["automatedTestName"].present() ? "automatedTestName" : "testCaseTitle"]
              .text(),
          group,
          is_one_of(outcome, failures) ? failed
          : outcome == "Passed"        ? passed
                                       : skipped);
    }
    if (results.size() < results_in_a_page) break;
  }
  report.add("run " + group, group, TestReport::Result::passed);
}

// A run's name often holds the build's id or date. Its short numbers tell shards and versions
// apart.
std::string lasting_name(const std::string& name, const std::string& build) {
  std::string kept;
  for (Scanner text(name); !text.done();) {
    kept += text.take_until(Scanner::digits);
    const std::string_view number = text.take_any("0123456789.");
    if (number != build && std::min(number.size(), number.find('.')) < 4) kept += number;
  }
  return kept;
}

TestReport fetch_report(Api& api, const TeamProject& project, const Build& build) {
  TestReport report;
  for (const JsonView& run :
       api.get(project.api("/test/runs", {{"buildUri", build.reference}})).list("value")) {
    const std::string state = run["state"].text();
    if (state != "Aborted" && state != "InProgress" && state != "NotStarted" &&
        run["totalTests"].integer() != 0) {
      add_run(api, project, run, lasting_name(run["name"].text(), build.id), report);
    }
  }
  return report;
}

BuildWatch watch_builds(const TeamProject& project, const std::string& definitions,
                        const std::string& ref) {
  const auto first_url = [=](Api& /*api*/, Instant since) {
    return project.api("/build/builds", {{"definitions", definitions},
                                         {"branchName", ref},
                                         {"statusFilter", "completed"},
                                         {"queryOrder", "finishTimeAscending"},
                                         {"minTime", format_time(since)},
                                         {"$top", "200"}});
  };
  const auto next_url = [](Api& /*api*/, const Reply& reply) {
    const std::string token = reply.response.header("x-ms-continuationtoken");
    return token.empty() ? "" : replace_query_value(reply.url, "continuationToken", token);
  };
  return {.listing = {Listing::Order::oldest_change_first, first_url, "value",
                      time_in("finishTime"), next_url},
          .read = [=](const JsonView& build) -> std::optional<Build> {
            if (build["status"].text() != "completed" ||
                (!ref.empty() && build["sourceBranch"].text() != ref))
              return std::nullopt;
            const std::string id = build["id"].text();
            return Build{
                .id = id,
                .job = build["definition"]["id"].text(),
                .order = build["id"].integer().value_or(0),
                .outcome = outcome_of(build["result"].text()),
                .at = required_time(build, "finishTime"),
                .label = build["definition"]["name"].text() + " " + build["buildNumber"].text(),
                .link = project.web + "/_build/results?buildId=" + url_encode(id),
                .reference = build["uri"].text(),
                .ran_all_tests = build["result"].text() == "succeeded"};
          },
          .report = [project](Api& api,
                              const Build& build) { return fetch_report(api, project, build); }};
}

std::shared_ptr<const Feed> merge_feed(const TeamProject& project, const Selection& releases,
                                       const std::string& repo, const std::string& ref) {
  const ItemFilter filter(releases.options, ItemFilter::Style::merges);
  const std::string path = repo.empty() ? "/git/pullrequests"
                                        : "/git/repositories/" + url_encode(repo) + "/pullrequests";
  const auto first_url = [=](Api& /*api*/, Instant since) {
    return project.api(path, {{"searchCriteria.status", "completed"},
                              {"searchCriteria.targetRefName", ref},
                              {"searchCriteria.queryTimeRangeType", "closed"},
                              {"searchCriteria.minTime", format_time(since)},
                              {"$top", "100"}});
  };
  const auto next_url = [](Api& /*api*/, const Reply& reply) {
    return next_by_offset(reply, "value", "$skip", {});
  };
  return list_feed(
      {Listing::Order::other, first_url, "value", time_in("closedDate"), next_url},
      [=](const JsonView& merge, Page& page) {
        const Traits traits{.labels = merge["labels"].texts(),
                            .author = merge["createdBy"]["displayName"].text()};
        if (merge["status"].text() != "completed" ||
            (!ref.empty() && merge["targetRefName"].text() != ref) || !filter.passes(traits))
          return;
        const std::string id = merge["pullRequestId"].text();
        page.events.push_back({.kind = EventKind::release,
                               .id = id,
                               .at = required_time(merge, "closedDate"),
                               .title = merge["title"].text(),
                               .label = "!" + id,
                               .link = repo.empty()
                                           ? ""
                                           : fmt::format("{}/_git/{}/pullrequest/{}", project.web,
                                                         url_encode(repo), url_encode(id))});
      });
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "");
  Server& server = source.server;
  authorize_by_password(server, token, "");
  const std::string name = *settings.required("project", "Billing").text();
  const TeamProject project{server.url + "/" + url_encode(name),
                            settings["api_version"].text().value_or("7.1")};
  server.subject = "the project " + name;
  source.origin = server.url + " " + lowercase(name);
  std::string ref = settings["branch"].text().value_or("");
  if (!ref.empty() && !ref.starts_with("refs/")) ref.insert(0, "refs/heads/");
  const std::string repo = settings["repo"].text().value_or("");
  std::vector<std::string> definitions;
  for (const Settings& definition : settings["definitions"].items())
    definitions.push_back(std::to_string(*definition.integer(1, 2'000'000'000)));

  const auto faults = select_faults(settings, source, {"issues", "tests"});
  const auto releases = select_releases(settings, source, {"merges", "builds"});
  if (takes(faults, "issues")) source.feeds.push_back(work_item_feed(project, *faults, source));
  if (takes(releases, "merges")) source.feeds.push_back(merge_feed(project, *releases, repo, ref));
  if (takes(releases, "builds") || takes(faults, "tests")) {
    BuildWatch builds = watch_builds(project, join(definitions, ","), ref);
    builds.releases = takes(releases, "builds");
    if (takes(faults, "tests")) builds.faults = read_branch_failure_rules(settings, *faults);
    source.feeds.push_back(build_feed(std::move(builds)));
  }
}

}  // namespace regroup::azure_devops
