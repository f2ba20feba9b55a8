#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/report_leg.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/builds/build_feed.hpp"
#include "connectors/sources/polling/common_keys.hpp"

namespace regroup::jenkins {
namespace {

constexpr std::size_t page_size = 100;
constexpr std::string_view build_fields =
    "number,result,building,inProgress,timestamp,duration,actions[lastBuiltRevision[SHA1]]";

std::string tree_url(const std::string& url, std::string_view tree) {
  return with_query(url + "/api/json", {{"tree", std::string(tree)}});
}

// Without a range, an old job takes minutes to answer.
std::string builds_from(const std::string& job, std::size_t first) {
  return tree_url(job,
                  fmt::format("allBuilds[{}]{{{},{}}}", build_fields, first, first + page_size));
}

std::optional<Instant> from_milliseconds(long long milliseconds) {
  return from_unix_seconds(milliseconds / 1000);
}

// Every commit that the build checked out. The first alone may be that of a shared library.
std::string commits_of(const JsonView& build) {
  std::set<std::string> commits;
  for (const JsonView& action : build["actions"].items())
    commits.insert(action["lastBuiltRevision"]["SHA1"].text());
  std::string all;
  for (const std::string& commit : commits) all += commit;
  return all;
}

Build read_build(const JsonView& json, const std::string& job, const std::string& name) {
  const long long began = json["timestamp"].integer().value_or(-1000);
  if (!from_milliseconds(began) || !json["number"].integer())
    throw PollFailure("a build has no number or time; check that url names a Jenkins server");
  const std::string number = json["number"].text();
  const std::string result = json["result"].text();
  Build::Outcome outcome = result == "SUCCESS" ? Build::Outcome::good
                           : result == "FAILURE" || result == "UNSTABLE"
                               ? Build::Outcome::failed
                               : Build::Outcome::abandoned;
  if (result.empty() || json["building"].is_true() || json["inProgress"].is_true())
    outcome = Build::Outcome::unfinished;
  // A job that is made anew counts from 1 again.
  return {.id = fmt::format("{}@{}", number, began),
          .job = name,
          .order = began,
          .outcome = outcome,
          .at = from_milliseconds(
                    began + std::clamp(json["duration"].integer().value_or(0), 0LL, 1LL << 40U))
                    .value_or(*from_milliseconds(began)),
          .label = name + " #" + number,
          .link = job + "/" + number + "/",
          .reference = number,
          .commit = commits_of(json)};
}

void add_cases(const JsonView& result, const std::string& child, TestReport& report) {
  using enum TestReport::Result;
  for (const JsonView& suite : result["suites"].items()) {
    const std::string name = suite["name"].text();
    const std::string stage = child + join(suite["enclosingBlockNames"].texts(), "/");
    const std::vector<JsonView> tests = suite["cases"].items();
    // A suite that is no class may be an assembly or a browser, with the same tests as another.
    const bool is_class = std::any_of(tests.begin(), tests.end(), [&](const JsonView& test) {
      return test["className"].text() == name;
    });
    const std::string leg = is_class ? stage : stage + ": " + without_build_ids(name);
    if (!tests.empty()) report.add_leg(leg, leg_of_group(child + name));
    for (const JsonView& test : tests) {
      const std::string status = test["status"].text();
      const std::string owner = test["className"].text();
      const std::string own_name = test["name"].text();
      report.add(
          leg, {owner.empty() ? own_name : fmt::format("{}.{}", owner, own_name), owner, own_name},
          status == "FAILED" || status == "REGRESSION" ? failed
          : status == "PASSED" || status == "FIXED"    ? passed
                                                       : skipped);
    }
  }
}

TestReport fetch_report(Api& api, const std::string& job, const Build& build) {
  const std::string suites = "suites[name,enclosingBlockNames,cases[className,name,status]]";
  const JsonView json =
      api.find_json(tree_url(job + "/" + build.reference + "/testReport",
                             fmt::format("{0},childReports[child[url],result[{0}]]", suites)))
          .value_or(JsonView{});
  TestReport report;
  add_cases(json, "", report);
  for (const JsonView& child : json["childReports"].items()) {
    add_cases(child["result"],
              replace_all(child["child"]["url"].text(), "/" + build.reference + "/", "/"), report);
  }
  return report;
}

// The server's variant is the place of the job's address among `addresses`.
BuildWatch watch_job(const std::vector<std::string>& addresses, const std::string& name) {
  const auto job = [addresses](const Api& api) {
    return addresses.at(parse_integer(api.variant).value_or(0));
  };
  const auto next_url = [job](Api& api, const Reply& reply) {
    const std::string tree = query_value(reply.url, "tree");
    Scanner range(std::string_view(tree).substr(tree.rfind('{') + 1));
    return reply.list("allBuilds").size() < page_size
               ? ""
               : builds_from(job(api), range.take_number(1, 9).value_or(0) + page_size);
  };
  return {
      .listing = {.order = Listing::Order::newest_change_first,
                  .first_url = [job](Api& api,
                                     Instant /*since*/) { return builds_from(job(api), 0); },
                  .items_key = "allBuilds",
                  .changed =
                      [](const JsonView& build) {
                        return from_milliseconds(build["timestamp"].integer().value_or(-1000));
                      },
                  .next_url = next_url},
      .read = [=](Api& api, const JsonView& build) { return read_build(build, job(api), name); },
      .refresh =
          [job](Api& api, const Build& build) {
            return api.find_json(tree_url(job(api) + "/" + build.reference, build_fields));
          },
      // A multibranch project may keep the job of a deleted branch, disabled.
      .branch_is_gone =
          [job](Api& api, const std::string& /*branch*/, const Build& /*last*/) {
            const JsonView buildable = api.get(tree_url(job(api), "buildable")).json["buildable"];
            return buildable.present() && !buildable.is_true();
          },
      .report = [job](Api& api, const Build& build,
                      bool /*passes_matter*/) { return fetch_report(api, job(api), build); }};
}

// The first of `addresses` that exists. It must be a job with builds, and no folder.
std::size_t find_job(Api& api, const std::vector<std::string>& addresses) {
  for (std::size_t i = 0;; ++i) {
    const std::string url = tree_url(addresses[i], "jobs[name]{0,30}");
    const std::optional<JsonView> job =
        i + 1 < addresses.size() ? api.find_json(url) : api.get(url).json;
    if (!job) continue;
    if (!(*job)["jobs"].is_list()) return i;
    throw PollFailure(
        "the job is a folder or a multibranch project, and has no builds of its own; set branch, "
        "or add to job, one of: " +
        url_decode(join((*job)["jobs"].texts(), ", ")));
  }
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "");
  Server& server = source.server;
  if (settings["token"]) static_cast<void>(settings.required("user", "NAME"));
  authorize_as_user(settings, token, server);
  const std::string name = *settings.required("job", "billing").text();
  const std::string branch = settings["branch"].text().value_or("");
  std::string job = server.url;
  for (const std::string& level : split(name, '/')) job += "/job/" + url_encode(level);
  const std::string full_name = branch.empty() ? name : name + "/" + branch;
  server.subject = "the job " + full_name;
  source.origin = server.url + " " + full_name;
  // A branch's job has an encoded name, which most servers want encoded again.
  std::vector<std::string> addresses{
      branch.empty() ? job : job + "/job/" + url_encode(replace_all(branch, "/", "%2F"))};
  if (branch.find('/') != std::string::npos)
    addresses.push_back(job + "/job/" + url_encode(branch));

  const auto releases = select_releases(settings, source, {"builds"});
  const auto faults = select_faults(settings, source, {"tests", "builds"});
  server.identify = [addresses](Api& api) { return std::to_string(find_job(api, addresses)); };
  BuildWatch builds = watch_job(addresses, full_name);
  builds.branch = branch;
  builds.releases = releases.has_value();
  if (faults) builds.faults = read_failure_rules(faults->options);
  if (takes(faults, "builds")) builds.report = nullptr;
  add_build_feed(std::move(builds), source);
}

}  // namespace regroup::jenkins
