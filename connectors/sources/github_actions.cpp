#include "connectors/sources/github_actions.hpp"

#include "connectors/base/text.hpp"
#include "connectors/sources/polling/builds.hpp"

namespace regroup::github {
namespace {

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

void watch_actions(const forge::Repository& repository, const Settings& settings,
                   const std::optional<Selection>& releases, const std::optional<Selection>& faults,
                   Source& source) {
  const std::string branch = settings["branch"].text().value_or("");
  const std::string workflow = settings["workflow"].text().value_or("");
  if (takes(releases, "builds") || takes(faults, "builds")) {
    BuildWatch runs = watch_runs(repository, workflow, branch);
    runs.releases = takes(releases, "builds");
    if (takes(faults, "builds")) runs.faults = read_branch_failure_rules(settings, *faults);
    source.feeds.push_back(build_feed(std::move(runs)));
  }
}

}  // namespace regroup::github
