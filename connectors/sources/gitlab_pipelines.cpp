#include "connectors/sources/gitlab_pipelines.hpp"

#include "connectors/sources/polling/builds.hpp"

namespace regroup::gitlab {
namespace {

Build::Outcome outcome_of(const std::string& status) {
  if (status == "success") return Build::Outcome::good;
  if (status == "failed") return Build::Outcome::failed;
  return status == "canceled" || status == "skipped" ? Build::Outcome::abandoned
                                                     : Build::Outcome::unfinished;
}

TestReport read_report(const JsonView& json) {
  using enum TestReport::Result;
  TestReport report{.has_platforms = true};
  for (const JsonView& suite : json["test_suites"].items()) {
    for (const JsonView& test : suite["test_cases"].items()) {
      const std::string status = test["status"].text();
      report.add(test["classname"].text() + "." + test["name"].text(), suite["name"].text(),
                 status == "success"                       ? passed
                 : status == "failed" || status == "error" ? failed
                                                           : skipped);
    }
  }
  return report;
}

// A pipeline shows in the list again when it ends, so none need be remembered.
BuildWatch pipelines_of(const Place& place, const std::string& branch) {
  return {.listing = changes_in(place.list("/pipelines", {{"ref", branch}})),
          .read = [=](const JsonView& pipeline) -> std::optional<Build> {
            if (!branch.empty() && pipeline["ref"].text() != branch) return std::nullopt;
            const std::string id = pipeline["id"].text();
            const Build::Outcome outcome = outcome_of(pipeline["status"].text());
            return Build{.id = id,
                         .job = "pipeline",
                         .order = pipeline["id"].integer().value_or(0),
                         .outcome = outcome,
                         .at = required_time(pipeline, "updated_at"),
                         .label = "pipeline " + id,
                         .link = place.link("/pipelines/", id),
                         .ran_all_tests = outcome == Build::Outcome::good};
          }};
}

}  // namespace

void watch_pipelines(const Place& place, const Settings& settings,
                     const std::optional<Selection>& releases,
                     const std::optional<Selection>& faults, Source& source) {
  const std::string branch = settings["branch"].text().value_or("");
  if (takes(releases, "builds") || takes(faults, "tests")) {
    BuildWatch pipelines = pipelines_of(place, branch);
    pipelines.releases = takes(releases, "builds");
    if (takes(faults, "tests")) pipelines.faults = read_branch_failure_rules(settings, *faults);
    pipelines.report = [place](Api& api, const Build& build) {
      return read_report(
          api.find_json(place.api + "/pipelines/" + url_encode(build.id) + "/test_report")
              .value_or(JsonView{}));
    };
    source.feeds.push_back(build_feed(std::move(pipelines)));
  }
}

}  // namespace regroup::gitlab
