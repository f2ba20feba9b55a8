#include "tests/support/fake_ci.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

bool letter_fails(char test) { return std::isupper(test) != 0; }

Json render_run(const std::string& dialect, const FakeCi::Run& run) {
  if (dialect == "jenkins")
    return {{"number", run.number},
            {"result", run.failed() ? "UNSTABLE" : "SUCCESS"},
            {"timestamp", unix_seconds(run.at) * 1000},
            {"actions", Json::array({{{"lastBuiltRevision", {{"SHA1", run.commit}}}}})}};
  if (dialect == "buildbot")
    return {{"buildid", run.number},
            {"builderid", run.job},
            {"results", run.failed() ? 2 : 0},
            {"complete_at", unix_seconds(run.at)},
            {"properties", {{"branch", {"main", "Build"}}, {"revision", {run.commit, "Build"}}}}};
  if (dialect == "azure_devops")
    return {{"id", run.number},
            {"uri", std::to_string(run.number)},
            {"definition", {{"id", run.job}}},
            {"repository", {{"id", "app"}, {"type", "TfsGit"}}},
            {"status", "completed"},
            {"result", run.failed() ? "failed" : "succeeded"},
            {"sourceBranch", "refs/heads/main"},
            {"sourceVersion", run.commit},
            {"finishTime", run.at}};
  if (dialect == "bitbucket")
    return {
        {"uuid", fmt::format("{{{}}}", run.number)},
        {"build_number", run.number},
        {"state",
         {{"name", "COMPLETED"}, {"result", {{"name", run.failed() ? "FAILED" : "SUCCESSFUL"}}}}},
        {"target", {{"ref_name", "main"}, {"commit", {{"hash", run.commit}}}}},
        {"created_on", run.at},
        {"completed_on", run.at}};
  if (dialect == "gitlab")
    return {{"id", run.number},
            {"status", run.failed() ? "failed" : "success"},
            {"ref", "main"},
            {"sha", run.commit},
            {"updated_at", run.at}};
  return {{"id", run.number},       {"workflow_id", run.job},
          {"status", "completed"},  {"conclusion", run.failed() ? "failure" : "success"},
          {"event", "push"},        {"head_branch", "main"},
          {"head_sha", run.commit}, {"created_at", run.at},
          {"updated_at", run.at}};
}

Json render_with_approval(const std::string& dialect, const FakeCi::Run& run) {
  Json json = render_run(dialect, run);
  if (run.approval == FakeCi::Approval::none) return json;
  const bool waits = run.approval == FakeCi::Approval::awaited;
  const Instant changed = run.at + std::chrono::days{waits ? 0 : 30};
  if (dialect == "github")
    json.update({{"status", waits ? "waiting" : "completed"},
                 {"conclusion", waits ? "" : "failure"},
                 {"updated_at", changed}});
  if (dialect == "gitlab") json["status"] = "manual";  // It never expires.
  if (dialect == "bitbucket")
    json["state"] = Json::parse(waits ? R"({"name": "IN_PROGRESS", "stage": {"name": "PAUSED"}})"
                                      : R"({"name": "COMPLETED", "result": {"name": "EXPIRED"}})");
  if (dialect == "azure_devops")
    json.update({{"status", waits ? "inProgress" : "completed"},
                 {"result", waits ? "" : "failed"},
                 {"startTime", run.at},
                 {"finishTime", changed}});
  return json;
}

// A test job and a deployment, with the fields of all dialects at once.
Json render_jobs(const std::string& dialect, const FakeCi::Run& run) {
  const auto word = [&](const char* passed, const char* failed) {
    return run.failed() ? failed : passed;
  };
  const bool waits = run.approval == FakeCi::Approval::awaited;
  Json test{{"type", "Job"},
            {"status", word("success", "failed")},
            {"conclusion", word("success", "failure")},
            {"result", word("succeeded", "failed")},
            {"completed_at", run.at},
            {"finishTime", run.at}};
  test["state"] = {{"name", "COMPLETED"}, {"result", {{"name", word("SUCCESSFUL", "FAILED")}}}};
  const Json deploy{{"type", "Checkpoint.Approval"},
                    {"status", "manual"},
                    {"conclusion", waits ? "" : "failure"}};
  const Json jobs = Json::array({test, deploy});
  return dialect == "gitlab" ? jobs : Json{{"jobs", jobs}, {"values", jobs}, {"records", jobs}};
}

// With the fields of all dialects at once.
Json render_legs(const std::string& dialect, const FakeCi::Run& run) {
  const bool jenkins = dialect == "jenkins";
  Json legs = Json::array();
  for (const auto& [leg, tests] : run.results) {
    Json cases = Json::array();
    for (const char test : tests) {
      const std::string name = lowercase(std::string(1, test));
      const char* passed = jenkins ? "PASSED" : "success";
      const char* failed = jenkins ? "FAILED" : "failed";
      cases.push_back({{"name", name},
                       {"className", "S"},
                       {"classname", "S"},
                       {"status", letter_fails(test) ? failed : passed},
                       {"automatedTestName", name},
                       {"automatedTestStorage", "S"},
                       {"outcome", letter_fails(test) ? "Failed" : "Passed"}});
    }
    legs.push_back({{"id", fmt::format("{}-{}", run.number, leg)},
                    {"name", jenkins ? "S" : leg},
                    {"enclosingBlockNames", Json::array({leg})},
                    {"cases", cases},
                    {"test_cases", cases}});
  }
  return legs;
}

std::optional<Json> answer_on_names(const FakeCi& ci, const std::string& url) {
  const auto asks = [&](const std::string& piece) { return url.find(piece) != std::string::npos; };
  Json builders = Json::array();
  for (const int job : {1, 2}) {
    const bool deleted = ci.deleted_jobs.contains(job);
    if (asks(fmt::format("/workflows/{}", job)))
      return Json{{"state", deleted ? "deleted" : "active"}};
    if (asks(fmt::format("/definitions/{}", job)) && !deleted) return Json::object();
    builders.push_back(
        {{"builderid", job}, {"masterids", deleted ? Json::array() : Json::array({1})}});
  }
  if (url.ends_with("/builders")) return Json{{"builders", builders}};
  if (asks("tree=jobs") || asks("tree=buildable")) return Json{{"buildable", !ci.branch_deleted}};
  if (asks("/refs/branches"))
    return Json{{"values", Json::array({{{"name", ci.branch_deleted ? "main2" : "main"}}})}};
  if (asks("/branches?")) return Json::array();
  if (asks("/branches/main") && !ci.branch_deleted) return Json{{"name", "main"}};
  if (asks("/refs?"))
    return Json{
        {"value", Json::array({ci.branch_deleted ? "refs/heads/main2" : "refs/heads/main"})}};
  return std::nullopt;
}

std::optional<Json> answer_on_runs(const FakeCi& ci, const std::string& url) {
  const auto asks = [&](const std::string& piece) { return url.find(piece) != std::string::npos; };
  Json list = Json::array();
  for (const FakeCi::Run& run : ci.runs) {
    const Json legs = render_legs(ci.dialect, run);
    if (asks(fmt::format("/{}/test", run.number)) || asks(fmt::format("buildUri={}&", run.number)))
      return Json{{"suites", legs}, {"test_suites", legs}, {"value", legs}};
    for (const Json& leg : legs) {
      if (asks(fmt::format("/Runs/{}/", leg["id"].get<std::string>())))
        return Json{{"value", leg["cases"]}};
    }
    const std::string own = ci.dialect == "bitbucket" ? fmt::format("/{{{}}}", run.number)
                                                      : fmt::format("/{}", run.number);
    if (url.ends_with(own)) return render_with_approval(ci.dialect, run);
    if (asks(own + "/jobs") || asks(own + "/steps") || asks(own + "/timeline"))
      return render_jobs(ci.dialect, run);
    if (asks("statusFilter") && asks("inProgress") != (run.approval == FakeCi::Approval::awaited))
      continue;
    const bool newest_first =
        ci.dialect == "github" || ci.dialect == "jenkins" || ci.dialect == "bitbucket";
    list.insert(newest_first ? list.begin() : list.end(), render_with_approval(ci.dialect, run));
  }
  if (asks("/pipelines?")) return ci.dialect == "bitbucket" ? Json{{"values", list}} : list;
  if (asks("/runs?") || asks("/builds?") || asks("allBuilds"))
    return Json{{"workflow_runs", list}, {"allBuilds", list}, {"builds", list}, {"value", list}};
  return std::nullopt;
}

}  // namespace

bool FakeCi::Run::failed() const {
  return std::any_of(results.begin(), results.end(), [](const auto& leg) {
    return std::any_of(leg.second.begin(), leg.second.end(), letter_fails);
  });
}

std::string FakeCi::settings(const std::string& more) const {
  if (dialect == "file") return fmt::format("{{type: file, path: '*.xml', {}}}", more);
  if (dialect == "push") return fmt::format("{{type: push, token: secret, {}}}", more);
  const char* place = dialect.starts_with("git") || dialect == "bitbucket" ? "repo: acme/app, "
                      : dialect == "jenkins"                               ? "job: app, "
                      : dialect == "buildbot"                              ? ""
                                                                           : "project: app, ";
  return fmt::format("{{type: {}, url: 'http://ci.test', branch: main, {}{}}}", dialect, place,
                     more);
}

HttpResponse FakeCi::answer(const HttpRequest& request) const {
  if (request.url.starts_with("http://hook.test")) return answer_with("ok");
  const std::string url = url_decode(request.url);
  std::optional<Json> body = answer_on_names(*this, url);
  if (!body) body = answer_on_runs(*this, url);
  return body ? answer_with(body->dump()) : answer_with("{}", 404);
}

}  // namespace regroup
