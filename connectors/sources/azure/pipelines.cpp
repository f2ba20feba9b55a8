#include "connectors/sources/azure/pipelines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"

namespace regroup::azure_devops {
namespace {

constexpr std::size_t results_in_a_page = 1000;
constexpr std::size_t most_results_of_a_run = 200'000;

// The list does not say why a build is under way, so each such build counts as paused until its
// timeline has been read.
Build::Outcome outcome_of(const JsonView& build) {
  if (build["status"].text() == "inProgress") return Build::Outcome::paused;
  const std::string result = build["result"].text();
  if (result == "succeeded") return Build::Outcome::good;
  return result == "failed" || result == "partiallySucceeded" ? Build::Outcome::failed
                                                              : Build::Outcome::abandoned;
}

// An approval is a checkpoint before a stage, or else a task in a job of its own.
bool asks_a_person(const JsonView& record) {
  return record["type"].text() == "Checkpoint.Approval" ||
         record["task"]["name"].text() == "ManualValidation" ||
         record["task"]["name"].text() == "ManualIntervention";
}

std::optional<JobTally> tally_jobs(Api& api, const TeamProject& project, const Build& build) {
  const std::vector<JsonView> records = api.json_if_allowed(project.api(
      "/build/builds/" + url_encode(build.id) + "/timeline"))["records"]
                                            .items();
  std::set<std::string> unapproved;  // The parents of the approvals that are open, or were refused.
  for (const JsonView& record : records) {
    if (asks_a_person(record) && record["state"].text() != "pending" &&
        record["result"].text() != "succeeded")
      unapproved.insert(record["parentId"].text());
  }
  if (unapproved.empty())
    return build.outcome == Build::Outcome::paused ? std::optional(JobTally{.running = 1})
                                                   : std::nullopt;
  JobTally tally;
  for (const JsonView& job : records) {
    if (job["type"].text() != "Job" ||
        (job["id"].present() && unapproved.contains(job["id"].text())))
      continue;
    const std::string result = job["result"].text();
    if (job["state"].text() == "inProgress")
      ++tally.running;
    else if (!result.empty() && result != "skipped")
      tally.add(result == "succeeded", job["finishTime"].time());
  }
  return tally;
}

TestReport::Test test_of(const JsonView& result) {
  const std::string name =
      result[result["automatedTestName"].present() ? "automatedTestName" : "testCaseTitle"].text();
  const std::string storage = result["automatedTestStorage"].text();  // An assembly or a class.
  return {.name = storage.empty() ? name : fmt::format("{} ({})", name, storage),
          .suite = storage,
          .own_name = name,
          .former_name = name};
}

void add_run(Api& api, const TeamProject& project, const JsonView& run, const std::string& leg,
             bool passes_matter, TestReport& report) {
  const std::vector<std::string> failures{"Failed", "Aborted", "Timeout", "Error"};
  for (std::size_t skip = 0; skip < most_results_of_a_run; skip += results_in_a_page) {
    const std::vector<JsonView> results =
        api.get(project.api("/test/Runs/" + url_encode(run["id"].text()) + "/results",
                            {{"outcomes", passes_matter ? "" : join(failures, ",")},
                             {"$top", std::to_string(results_in_a_page)},
                             {"$skip", std::to_string(skip)}}))
            .list("value");
    for (const JsonView& result : results) {
      using enum TestReport::Result;
      const std::string outcome = result["outcome"].text();
      report.add(leg, test_of(result),
                 is_one_of(outcome, failures) ? failed
                 : outcome == "Passed"        ? passed
                                              : skipped);
    }
    if (results.size() < results_in_a_page) break;
  }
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

// Some pipelines put the attempt into a run's name, to keep the names apart.
std::string without_attempt(const std::string& name) {
  const std::size_t word = lowercase(name).find("attempt");
  if (word >= name.size()) return name;
  const std::size_t rest =
      name.find_first_not_of(" _-#0123456789", word + std::string_view("attempt").size());
  return name.substr(0, word) + name.substr(std::min(rest, name.size()));
}

std::string job_of(const JsonView& run) {
  const JsonView place = run["pipelineReference"];
  return fmt::format("{}/{}/{}", place["stageReference"]["stageName"].text(),
                     place["phaseReference"]["phaseName"].text(),
                     place["jobReference"]["jobName"].text());
}

std::vector<long long> attempt_of(const JsonView& run) {
  std::vector<long long> attempt;
  for (const char* level : {"stageReference", "phaseReference", "jobReference"})
    attempt.push_back(run["pipelineReference"][level]["attempt"].integer().value_or(1));
  return attempt;
}

TestReport fetch_report(Api& api, const TeamProject& project, const Build& build,
                        bool passes_matter) {
  std::vector<JsonView> runs =
      api.get(project.api("/test/runs", {{"buildUri", build.reference}})).list("value");
  std::erase_if(runs, [](const JsonView& run) {
    const std::string state = run["state"].text();
    return state == "Aborted" || state == "InProgress" || state == "NotStarted" ||
           run["totalTests"].integer() == 0;
  });
  // The runs of a job's earlier attempts stay listed.
  std::map<std::string, std::vector<long long>> last_attempt;
  for (const JsonView& run : runs)
    last_attempt[job_of(run)] = std::max(last_attempt[job_of(run)], attempt_of(run));
  TestReport report;
  for (const JsonView& run : runs) {
    if (attempt_of(run) != last_attempt[job_of(run)]) continue;
    const std::string name = lasting_name(run["name"].text(), build.id);
    const std::string leg = job_of(run) + ": " + without_attempt(name);
    report.add_leg(leg, leg_of_group(name));
    add_run(api, project, run, leg, passes_matter, report);
  }
  return report;
}

bool has_pipeline(Api& api, const TeamProject& project, const std::string& id) {
  return api.find(project.api("/build/definitions/" + url_encode(id))).has_value();
}

bool lacks_branch(Api& api, const TeamProject& project, const std::string& repo,
                  const std::string& ref) {
  if (repo.empty() || !ref.starts_with("refs/heads/")) return false;
  const JsonView refs =
      api.json_if_allowed(project.api("/git/repositories/" + url_encode(repo) + "/refs",
                                      {{"filter", ref.substr(ref.find('/') + 1)}}))["value"];
  return refs.is_list() && !is_one_of(ref, refs.texts());
}

}  // namespace

BuildWatch watch_builds(const TeamProject& project, const std::vector<std::string>& definitions,
                        const std::string& repo, const std::string& ref) {
  const auto first_url = [=](Api& /*api*/, Instant since) {
    return project.api("/build/builds", {{"definitions", join(definitions, ",")},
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
          .read = [=](Api& /*api*/, const JsonView& build) -> std::optional<Build> {
            const bool completed = build["status"].text() == "completed";
            if ((!completed && build["status"].text() != "inProgress") ||
                (!ref.empty() && build["sourceBranch"].text() != ref))
              return std::nullopt;
            const std::string id = build["id"].text();
            const Instant at = required_time(build, completed                      ? "finishTime"
                                                    : build["startTime"].present() ? "startTime"
                                                                                   : "queueTime");
            return Build{
                .id = id,
                .job = build["definition"]["id"].text(),
                .order = build["id"].integer().value_or(0),
                .outcome = outcome_of(build),
                .at = at,
                .label = build["definition"]["name"].text() + " " + build["buildNumber"].text(),
                .link = project.web + "/_build/results?buildId=" + url_encode(id),
                .reference = build["uri"].text(),
                .commit = build["sourceVersion"].text(),
                .cause = build["reason"].text() == "schedule" ? Build::Cause::timer
                                                              : Build::Cause::change,
                .repository = build["repository"]["type"].text() == "TfsGit"
                                  ? build["repository"]["id"].text()
                                  : "",
                .ambiguous = build["result"].text() == "failed" &&
                             at - build["startTime"].time().value_or(at) > longest_plain_build};
          },
          .under_way =
              [=](Api& api) {
                std::vector<JsonView> builds = api.json_if_allowed(project.api(
                    "/build/builds", {{"definitions", join(definitions, ",")},
                                      {"branchName", ref},
                                      {"statusFilter", "inProgress"},
                                      {"queryOrder", "queueTimeDescending"},
                                      {"$top", "500"}}))["value"]
                                                   .items();
                std::erase_if(builds, [](const JsonView& build) {
                  return build["status"].text() != "inProgress";
                });
                return builds;
              },
          .jobs = [=](Api& api, const Build& build) { return tally_jobs(api, project, build); },
          .branch = ref,
          .branch_is_gone =
              [=](Api& api, const std::string& name, const Build& last) {
                return lacks_branch(api, project, last.repository.empty() ? repo : last.repository,
                                    name);
              },
          .verify_jobs =
              [=](Api& api) {
                for (const std::string& id : definitions) {
                  if (has_pipeline(api, project, id)) continue;
                  throw PollFailure(fmt::format(
                      "{} has no pipeline {}; if it was deleted, take it out of definitions",
                      api.server().subject, id));
                }
              },
          .job_status =
              [=](Api& api, const std::string& id) {
                if (!definitions.empty())
                  return is_one_of(id, definitions) ? JobStatus::present : JobStatus::excluded;
                return has_pipeline(api, project, id) ? JobStatus::present : JobStatus::missing;
              },
          .report =
              [project](Api& api, const Build& build, bool passes_matter) {
                return fetch_report(api, project, build, passes_matter);
              }};
}

}  // namespace regroup::azure_devops
