#include "connectors/sources/gitlab/pipelines.hpp"

#include "connectors/sources/builds/build_feed.hpp"
#include "connectors/sources/polling/common_keys.hpp"

namespace regroup::gitlab {
namespace {

constexpr int deepest_child = 2;  // GitLab's limit.

Build::Outcome outcome_of(const std::string& status) {
  if (status == "success") return Build::Outcome::good;
  if (status == "manual") return Build::Outcome::paused;
  if (status == "failed") return Build::Outcome::failed;
  return status == "canceled" || status == "skipped" ? Build::Outcome::abandoned
                                                     : Build::Outcome::unfinished;
}

// GitLab 19.2 gives this list a new name, and deprecates the old one.
std::vector<JsonView> trigger_jobs(Api& api, const ProjectUrls& urls, const std::string& path) {
  for (const char* name : {"/bridges", "/trigger_jobs"}) {
    if (auto jobs = read_whole_list(api, urls.list(path + name), "", next_page)) return *jobs;
  }
  return {};
}

// The status "manual" outranks "failed", so only the jobs show whether the pipeline passed.
std::optional<JobTally> tally_jobs(Api& api, const ProjectUrls& urls, const Build& pipeline) {
  const std::string path = "/pipelines/" + url_encode(pipeline.id);
  auto jobs = read_whole_list(api, urls.list(path + "/jobs"), "", next_page);
  if (!jobs) return std::nullopt;
  for (JsonView& job : trigger_jobs(api, urls, path)) jobs->push_back(std::move(job));
  JobTally tally;
  for (const JsonView& job : *jobs) {
    const std::string status = job["status"].text();
    // A rejected deployment fails without having started.
    const bool failed = status == "failed" && !job["allow_failure"].is_true() &&
                        job["failure_reason"].text() != "deployment_rejected";
    if (failed || status == "success") tally.add(!failed, job["finished_at"].time());
  }
  return tally;
}

void add_suites(const JsonView& json, const std::string& triggers, TestReport& report) {
  using enum TestReport::Result;
  for (const JsonView& suite : json["test_suites"].items()) {
    const std::string leg = triggers + suite["name"].text();
    const std::vector<JsonView> tests = suite["test_cases"].items();
    if (!tests.empty()) report.add_leg(leg, leg_of_group(suite["name"].text()));
    for (const JsonView& test : tests) {
      const std::string status = test["status"].text();
      report.add(leg,
                 {test["classname"].text() + "." + test["name"].text(), test["classname"].text(),
                  test["name"].text()},
                 status == "success"                       ? passed
                 : status == "failed" || status == "error" ? failed
                                                           : skipped);
    }
  }
}

// A child pipeline is in no list, and may outlast its parent. `triggers` names the jobs that led to
// it.
void add_pipeline(Api& api, const ProjectUrls& urls, const std::string& id,
                  const std::string& triggers, int depth, TestReport& report) {
  const std::string path = "/pipelines/" + url_encode(id);
  add_suites(api.find_json(urls.api + path + "/test_report").value_or(JsonView{}), triggers,
             report);
  if (depth == deepest_child) return;
  for (const JsonView& bridge : trigger_jobs(api, urls, path)) {
    const JsonView child = bridge["downstream_pipeline"];
    const bool is_foreign = child["project_id"].present() &&
                            bridge["pipeline"]["project_id"].present() &&
                            child["project_id"].text() != bridge["pipeline"]["project_id"].text();
    if (!child.present() || is_foreign) continue;
    if (outcome_of(child["status"].text()) == Build::Outcome::unfinished) {
      report.growing = true;
    } else {
      add_pipeline(api, urls, child["id"].text(), triggers + bridge["name"].text() + " > ",
                   depth + 1, report);
    }
  }
}

bool lacks_branch(Api& api, const ProjectUrls& urls, const std::string& branch) {
  const std::string repository = urls.api + "/repository";
  return api.json_if_allowed(urls.api)["default_branch"].text() != branch &&
         !api.get_if_allowed(repository + "/branches/" + url_encode(branch)) &&
         !api.get_if_allowed(repository + "/tags/" + url_encode(branch)) &&
         api.get_if_allowed(repository + "/branches?per_page=1");
}

// A pipeline shows in the list again when it ends, so none need be remembered.
BuildWatch pipelines_of(const ProjectUrls& urls, const std::string& branch) {
  return {.listing = changes_in(urls.list("/pipelines", {{"ref", branch}})),
          .read = [=](Api& /*api*/, const JsonView& pipeline) -> std::optional<Build> {
            if (!branch.empty() && pipeline["ref"].text() != branch) return std::nullopt;
            const std::string id = pipeline["id"].text();
            const Build::Outcome outcome = outcome_of(pipeline["status"].text());
            return Build{.id = id,
                         .job = "pipeline",
                         .order = pipeline["id"].integer().value_or(0),
                         .outcome = outcome,
                         .at = required_time(pipeline, "updated_at"),
                         .label = "pipeline " + id,
                         .link = urls.link("/pipelines/", id),
                         .commit = pipeline["sha"].text(),
                         .cause = pipeline["source"].text() == "schedule" ? Build::Cause::timer
                                                                          : Build::Cause::change};
          },
          .jobs = [=](Api& api, const Build& pipeline) { return tally_jobs(api, urls, pipeline); },
          .branch = branch,
          .branch_is_gone = [=](Api& api, const std::string& name,
                                const Build& /*last*/) { return lacks_branch(api, urls, name); }};
}

}  // namespace

void watch_pipelines(const ProjectUrls& urls, const Settings& settings,
                     const std::optional<Selection>& releases,
                     const std::optional<Selection>& faults, Source& source) {
  const std::string branch = settings["branch"].text().value_or("");
  if (takes(releases, "builds") || takes(faults, "tests")) {
    BuildWatch pipelines = pipelines_of(urls, branch);
    pipelines.releases = takes(releases, "builds");
    if (takes(faults, "tests")) pipelines.faults = read_branch_failure_rules(settings, *faults);
    pipelines.report = [urls](Api& api, const Build& build, bool /*passes_matter*/) {
      TestReport report;
      add_pipeline(api, urls, build.id, "", 0, report);
      return report;
    };
    add_build_feed(std::move(pipelines), source);
  }
}

}  // namespace regroup::gitlab
