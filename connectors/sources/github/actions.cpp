#include "connectors/sources/github/actions.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "connectors/sources/builds/build_feed.hpp"
#include "connectors/sources/polling/common_keys.hpp"

namespace regroup::github {
namespace {

// GitHub fails a run whose approval has not come after 30 days. No job may run for nearly as long.
constexpr std::chrono::days expired_approval{29};
constexpr std::size_t most_annotations_read = 3;

Build::Outcome outcome_of(const JsonView& run) {
  if (run["status"].text() == "waiting") return Build::Outcome::paused;
  if (run["status"].text() != "completed") return Build::Outcome::unfinished;
  const std::string conclusion = run["conclusion"].text();
  if (conclusion == "success") return Build::Outcome::good;
  return conclusion == "failure" || conclusion == "timed_out" || conclusion == "startup_failure"
             ? Build::Outcome::failed
             : Build::Outcome::abandoned;
}

// A newer push cancels a job too. Only an annotation tells that it met its time limit, and the jobs
// that ran longest are the likeliest to have one.
bool met_a_time_limit(Api& api, const forge::Repository& repository, std::vector<JsonView> jobs) {
  const auto duration = [](const JsonView& job) {
    const std::optional<Instant> began = job["started_at"].time();
    return began ? job["completed_at"].time().value_or(*began) - *began : std::chrono::seconds{};
  };
  std::erase_if(jobs, [](const JsonView& job) { return job["conclusion"].text() != "cancelled"; });
  std::sort(jobs.begin(), jobs.end(),
            [&](const JsonView& a, const JsonView& b) { return duration(a) > duration(b); });
  jobs.resize(std::min(jobs.size(), most_annotations_read));
  for (const JsonView& job : jobs) {
    const std::string check = job["check_run_url"].text();
    const std::string id = check.empty() ? job["id"].text() : check.substr(check.rfind('/') + 1);
    for (const JsonView& note :
         api.json_if_allowed(repository.list("/check-runs/" + url_encode(id) + "/annotations"))
             .items()) {
      if (note["message"].text().find("maximum execution time") != std::string::npos) return true;
    }
  }
  return false;
}

std::optional<JobTally> tally_jobs(Api& api, const forge::Repository& repository,
                                   const Build& run) {
  const auto jobs =
      read_whole_list(api, repository.list("/actions/runs/" + url_encode(run.id) + "/jobs"), "jobs",
                      &Api::next_link);
  if (!jobs) return std::nullopt;
  if (run.outcome == Build::Outcome::abandoned)
    return met_a_time_limit(api, repository, *jobs) ? std::optional(JobTally{.failed = 1})
                                                    : std::nullopt;
  JobTally tally;
  const Instant began = parse_time(run.reference).value_or(run.at);
  for (const JsonView& job : *jobs) {
    const std::string conclusion = job["conclusion"].text();
    const std::optional<Instant> ended = job["completed_at"].time();
    const bool never_started = (job["steps"].is_list() && job["steps"].items().empty()) ||
                               (run.outcome == Build::Outcome::failed &&
                                ended.value_or(run.at) - began >= expired_approval);
    if (is_one_of(job["status"].text(), std::vector<std::string>{"queued", "in_progress"}))
      ++tally.running;
    else if (conclusion == "success" ||
             (!never_started &&
              is_one_of(conclusion, std::vector<std::string>{"failure", "timed_out", "cancelled"})))
      tally.add(conclusion == "success", ended);
  }
  return tally;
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

// A workflow that is asked for by name is a build, whatever starts it.
std::vector<std::string> read_build_events(const Settings& settings, const std::string& workflow) {
  std::vector<std::string> events = settings["events"].texts();
  if (!events.empty()) return events;
  if (!workflow.empty()) return {"*"};
  return {"push", "pull_request", "merge_group", "workflow_dispatch"};
}

std::string workflow_url(const forge::Repository& repository, const std::string& workflow) {
  return repository.api + "/actions/workflows/" + url_encode(workflow);
}

void verify_workflow(Api& api, const forge::Repository& repository, const std::string& workflow) {
  if (workflow.empty()) return;
  const std::optional<JsonView> found = api.find_json(workflow_url(repository, workflow));
  if (found && (*found)["state"].text() != "deleted") return;
  throw PollFailure(
      fmt::format("{} has no workflow \"{}\"; if its file was renamed or deleted, change workflow",
                  api.server().subject, workflow));
}

JobStatus job_status_of(Api& api, const forge::Repository& repository, const std::string& workflow,
                        const std::string& id) {
  if (!workflow.empty()) {
    return api.get(workflow_url(repository, workflow)).json["id"].text() == id
               ? JobStatus::present
               : JobStatus::excluded;
  }
  const std::optional<JsonView> found = api.find_json(workflow_url(repository, id));
  if (!found) return JobStatus::missing;
  return (*found)["state"].text() == "deleted" ? JobStatus::deleted : JobStatus::present;
}

bool lacks_branch(Api& api, const forge::Repository& repository, const std::string& branch) {
  if (api.json_if_allowed(repository.api)["default_branch"].text() == branch) return false;
  // The old name of a renamed branch leads to the new one.
  if (const auto found = api.get_if_allowed(repository.api + "/branches/" + url_encode(branch)))
    return found->json["name"].present() && found->json["name"].text() != branch;
  // Runs for a tag have the tag's name as their branch.
  return api.get_if_allowed(repository.api + "/branches?per_page=1") &&
         !api.get_if_allowed(repository.api + "/git/ref/tags/" + url_encode(branch));
}

BuildWatch watch_runs(const forge::Repository& repository, const std::string& workflow,
                      const std::string& branch, const std::vector<std::string>& events,
                      bool counts_failures) {
  const std::string path =
      workflow.empty() ? "/actions/runs" : "/actions/workflows/" + url_encode(workflow) + "/runs";
  return {
      .listing = {.order = Listing::Order::newest_change_first,
                  .first_url = fixed_url(repository.list(path, {{"branch", branch}})),
                  .items_key = "workflow_runs",
                  .changed = time_in("created_at"),
                  .next_url = next_runs},
      .read = [=](Api& /*api*/, const JsonView& run) -> std::optional<Build> {
        // A pull request from a fork can have a branch of the same name.
        if (!branch.empty() && (run["head_branch"].text() != branch ||
                                run["event"].text().starts_with("pull_request"))) {
          return std::nullopt;
        }
        const std::string id = run["id"].text();
        const bool is_build = !run["event"].present() || matches_any(run["event"].text(), events);
        const Instant at = required_time(run, "updated_at");
        const Instant began =
            run["run_started_at"].time().value_or(run["created_at"].time().value_or(at));
        const std::string conclusion = run["conclusion"].text();
        return Build{.id = id,
                     .job = run["workflow_id"].text(),
                     .order = run["id"].integer().value_or(0),
                     .outcome = outcome_of(run),
                     .at = at,
                     .label = run["name"].text() + " #" + run["run_number"].text(),
                     .link = repository.web + "/actions/runs/" + url_encode(id),
                     .reference = format_time(began),
                     .commit = run["head_sha"].text(),
                     .cause = is_build ? Build::Cause::change : Build::Cause::housekeeping,
                     .ambiguous = is_build &&
                                  ((conclusion == "cancelled" && counts_failures) ||
                                   (conclusion == "failure" && at - began > longest_plain_build))};
      },
      .refresh =
          [=](Api& api, const Build& run) {
            return api.find_json(repository.api + "/actions/runs/" + url_encode(run.id));
          },
      .reruns_keep_place = true,
      .jobs = [=](Api& api, const Build& run) { return tally_jobs(api, repository, run); },
      .branch = branch,
      .branch_is_gone = [=](Api& api, const std::string& name,
                            const Build& /*last*/) { return lacks_branch(api, repository, name); },
      .verify_jobs = [=](Api& api) { verify_workflow(api, repository, workflow); },
      .job_status =
          [=](Api& api, const std::string& id) {
            return job_status_of(api, repository, workflow, id);
          }};
}

}  // namespace

void watch_actions(const forge::Repository& repository, const Settings& settings,
                   const std::optional<Selection>& releases, const std::optional<Selection>& faults,
                   Source& source) {
  const std::string branch = settings["branch"].text().value_or("");
  const std::string workflow = settings["workflow"].text().value_or("");
  const std::vector<std::string> events = read_build_events(settings, workflow);
  if (takes(releases, "builds") || takes(faults, "builds")) {
    BuildWatch runs = watch_runs(repository, workflow, branch, events, takes(faults, "builds"));
    runs.releases = takes(releases, "builds");
    if (takes(faults, "builds")) runs.faults = read_branch_failure_rules(settings, *faults);
    add_build_feed(std::move(runs), source);
  }
}

}  // namespace regroup::github
