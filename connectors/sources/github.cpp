#include "connectors/base/text.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/forge.hpp"
#include "connectors/sources/polling/builds.hpp"

namespace regroup::github {
namespace {

// api.github.com and api.NAME.ghe.com drop "api."; Enterprise Server drops "/api/v3".
std::string web_address(std::string api) {
  if (api.ends_with("/api/v3")) return api.substr(0, api.rfind("/api/v3"));
  if (api.starts_with("https://api.")) api.erase(api.find("api."), 4);
  return api;
}

Build::Outcome outcome_of(const JsonView& run) {
  if (run["status"].text() != "completed") return Build::Outcome::unfinished;
  const std::string conclusion = run["conclusion"].text();
  if (conclusion == "success") return Build::Outcome::good;
  return conclusion == "failure" || conclusion == "timed_out" || conclusion == "startup_failure"
             ? Build::Outcome::failed
             : Build::Outcome::abandoned;
}

// A filtered list of runs stops after 1,000, so go on with a range that ends where it stopped.
std::string next_runs(Api& api, const Reply& reply) {
  std::string next = api.next_link(reply);
  const std::vector<JsonView> runs = reply.list("workflow_runs");
  if (runs.empty() || reply.json["total_count"].integer() < 1000) return next;
  if (!next.empty() && parse_integer(query_value(next, "page")) <= 10) return next;
  return replace_query_value(
      replace_query_value(reply.url, "page", ""), "created",
      "2018-01-01T00:00:00Z.." + format_time(required_time(runs.back(), "created_at")));
}

BuildWatch watch_runs(const forge::Repository& repository, const std::string& workflow,
                      const std::string& branch) {
  const std::string path =
      workflow.empty() ? "/actions/runs" : "/actions/workflows/" + url_encode(workflow) + "/runs";
  return {.listing = {.order = Listing::Order::newest_change_first,
                      .first_url = fixed_url(repository.list(path, {{"branch", branch}})),
                      .items_key = "workflow_runs",
                      .changed = time_in("created_at"),
                      .next_url = next_runs},
          .read = [=](const JsonView& run) -> std::optional<Build> {
            // A pull request from a fork can have a branch of the same name.
            if (!branch.empty() && (run["head_branch"].text() != branch ||
                                    run["event"].text().starts_with("pull_request"))) {
              return std::nullopt;
            }
            const std::string id = run["id"].text();
            return Build{.id = id,
                         .job = run["workflow_id"].text(),
                         .order = run["id"].integer().value_or(0),
                         .outcome = outcome_of(run),
                         .at = required_time(run, "updated_at"),
                         .label = run["name"].text() + " #" + run["run_number"].text(),
                         .link = repository.web + "/actions/runs/" + url_encode(id)};
          },
          .refresh =
              [=](Api& api, const Build& run) {
                return api.find_json(repository.api + "/actions/runs/" + url_encode(run.id));
              }};
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "https://api.github.com");
  Server& server = source.server;
  if (server.url == "https://github.com") {
    settings["url"].fail("must be the API's address, https://api.github.com; or leave it out");
  }
  server.headers = {{"Accept", "application/vnd.github+json"},
                    {"X-GitHub-Api-Version", "2022-11-28"}};
  authorize_by_header(server, token, "Authorization", "Bearer ");
  const std::string repo = forge::read_repo(settings, source);
  const forge::Repository repository{server.url + "/repos/" + repo,
                                     web_address(server.url) + "/" + repo, "per_page=100"};
  const std::string branch = settings["branch"].text().value_or("");
  const std::string workflow = settings["workflow"].text().value_or("");

  const auto faults = select_faults(settings, source, {"issues", "builds"});
  const auto releases = select_releases(settings, source, {"merges", "builds", "releases"});
  if (takes(faults, "issues")) {
    const auto changed_since = [repository](Api& /*api*/, Instant since) {
      return repository.list("/issues", {{"state", "all"},
                                         {"sort", "updated"},
                                         {"direction", "asc"},
                                         {"since", format_time(since)}});
    };
    forge::watch_issues(repository, *faults,
                        {.order = Listing::Order::oldest_change_first, .first_url = changed_since},
                        repository.list("/issues", {{"state", "open"}}), source);
  }
  if (takes(releases, "merges")) {
    const std::string url = repository.list(
        "/pulls",
        {{"state", "closed"}, {"base", branch}, {"sort", "updated"}, {"direction", "desc"}});
    forge::watch_merges(repository, *releases, branch, url, source);
  }
  if (takes(releases, "releases")) forge::watch_releases(repository, *releases, source);
  if (takes(releases, "builds") || takes(faults, "builds")) {
    BuildWatch runs = watch_runs(repository, workflow, branch);
    runs.releases = takes(releases, "builds");
    if (takes(faults, "builds")) runs.faults = read_branch_failure_rules(settings, *faults);
    source.feeds.push_back(build_feed(std::move(runs)));
  }
  forge::watch_milestone(repository, source);
}

}  // namespace regroup::github
