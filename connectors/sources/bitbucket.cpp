#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/builds/build_feed.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/forge.hpp"

namespace regroup::bitbucket {
namespace {

struct Repository {
  bool cloud = true;
  std::string url;  // Of its API.
  std::string web;

  // Cloud writes times as text, and Data Center as milliseconds.
  [[nodiscard]] std::optional<Instant> time(const JsonView& item, const char* on_cloud,
                                            const char* on_data_center) const {
    if (cloud) return item[on_cloud].time();
    const std::optional<long long> milliseconds = item[on_data_center].integer();
    return milliseconds ? from_unix_seconds(*milliseconds / 1000) : std::nullopt;
  }

  [[nodiscard]] Presence find_branch(Api& api, const std::string& branch) const {
    const std::string all = url + (cloud ? "/refs/branches" : "/branches");
    const auto names_at = [&](const std::string& list) {
      return api.json_if_allowed(list)["values"].texts(cloud ? "name" : "displayId");
    };
    const auto named =
        names_at(cloud ? with_query(all, {{"q", "name=" + dump_json(branch)}})
                       : with_query(all, {{"filterText", branch}, {"boostMatches", "true"}}));
    if (std::find(named.begin(), named.end(), branch) != named.end()) return Presence::there;
    return join(names_at(all), "").empty() ? Presence::unknown : Presence::gone;
  }
};

std::string next_page(Api& /*api*/, const Reply& reply) {
  // Behind a gateway, Cloud's link names another host. For pipelines it also drops the order and
  // the filters.
  if (std::string next = with_query_of(reply.json["next"].text(), reply.url); !next.empty()) {
    for (const char* name : {"sort", "q", "fields", "target.branch"}) {
      if (query_value(next, name).empty())
        next = replace_query_value(next, name, query_value(reply.url, name));
    }
    return next;
  }
  const std::string start = reply.json["nextPageStart"].text();
  if (start.empty() || reply.json["isLastPage"].is_true()) return reply.json["next"].text();
  return replace_query_value(reply.url, "start", start);
}

Listing merged_requests(const Repository& repository, const std::string& branch) {
  Listing listing{
      .order = Listing::Order::newest_change_first,
      .items_key = "values",
      .changed =
          [=](const JsonView& item) { return repository.time(item, "updated_on", "updatedDate"); },
      .next_url = next_page};
  if (!repository.cloud) {
    listing.first_url = fixed_url(with_query(repository.url + "/pull-requests",
                                             {{"state", "MERGED"},
                                              {"at", branch.empty() ? "" : "refs/heads/" + branch},
                                              {"order", "NEWEST"},
                                              {"limit", "100"}}));
    listing.look_back = std::chrono::days{90};  // NEWEST may sort by creation, not by change.
    return listing;
  }
  listing.first_url = [=](Api& /*api*/, Instant since) {
    const std::string into =
        branch.empty() ? "" : " AND destination.branch.name=" + dump_json(branch);
    return with_query(
        repository.url + "/pullrequests",
        {{"q", fmt::format(R"(state="MERGED"{} AND updated_on>={})", into, format_time(since))},
         {"sort", "-updated_on"},
         {"pagelen", "50"},
         {"fields", "+values.closed_on"}});
  };
  return listing;
}

// Bitbucket's own issues are not read.
class Bitbucket final : public Tracker {
 public:
  Bitbucket(Repository repository, std::string branch)
      : repository_(std::move(repository)), branch_(std::move(branch)) {}

  JsonView project(Api& api) const override {
    const JsonView found = api.json_if_allowed(repository_.url);
    return *JsonView::parse(dump_json({{"id", found[repository_.cloud ? "uuid" : "id"].text()},
                                       {"default_branch", found["mainbranch"]["name"].text()}}));
  }

  ItemPage releases(Pager& pager) const override {
    return pager.read(merged_requests(repository_, branch_),
                      [this](const JsonView& pull) { return translate_merge(pull); });
  }

  Presence find_branch(Api& api, const JsonView& /*project*/) const override {
    return repository_.find_branch(api, branch_);
  }

 private:
  [[nodiscard]] std::optional<Item> translate_merge(const JsonView& pull) const {
    const bool cloud = repository_.cloud;
    const JsonView into =
        cloud ? pull["destination"]["branch"]["name"] : pull["toRef"]["displayId"];
    if (pull["state"].text() != "MERGED" || (!branch_.empty() && into.text() != branch_))
      return std::nullopt;
    const std::optional<Instant> merged = repository_.time(pull, "closed_on", "closedDate");
    const std::optional<Instant> updated = repository_.time(pull, "updated_on", "updatedDate");
    if (!merged && !updated)
      throw PollFailure("a pull request has no readable time; check url and flavor");
    const JsonView author = cloud ? pull["author"] : pull["author"]["user"];
    const std::string id = pull["id"].text();
    return Item{Item::Kind::merge,
                {.id = id,
                 .at = merged ? *merged : *updated,
                 .title = pull["title"].text(),
                 .label = "#" + id,
                 .link = repository_.web + "/pull-requests/" + url_encode(id),
                 .changed_at = updated,
                 .at_may_drift = !merged},
                {.author = author[cloud ? "nickname" : "name"].text(),
                 .by_bot = author["type"].text() == (cloud ? "app_user" : "SERVICE")}};
  }

  Repository repository_;
  std::string branch_;
};

Build::Outcome outcome_of(const JsonView& state) {
  const std::string stage = state["stage"]["name"].text();
  if (stage == "PAUSED" || stage == "HALTED") return Build::Outcome::paused;
  if (state["name"].text() != "COMPLETED") return Build::Outcome::unfinished;
  const std::string result = state["result"]["name"].text();
  if (result == "SUCCESSFUL") return Build::Outcome::good;
  return result == "FAILED" || result == "ERROR" ? Build::Outcome::failed
                                                 : Build::Outcome::abandoned;
}

std::optional<JobTally> tally_steps(Api& api, const std::string& pipeline_url) {
  const auto steps = read_whole_list(api, pipeline_url + "/steps?pagelen=100", "values", next_page);
  if (!steps) return std::nullopt;
  JobTally tally;
  for (const JsonView& step : *steps) {
    const Build::Outcome outcome = outcome_of(step["state"]);
    if (outcome == Build::Outcome::good || outcome == Build::Outcome::failed)
      tally.add(outcome == Build::Outcome::good, step["completed_on"].time());
    else if (outcome == Build::Outcome::unfinished && step["state"]["name"].text() == "IN_PROGRESS")
      ++tally.running;
  }
  return tally;
}

std::optional<Build> read_pipeline(const Repository& repository, const std::string& branch,
                                   const JsonView& pipeline) {
  const JsonView target = pipeline["target"];
  const bool elsewhere = target["pullrequest"].present() || target["ref_type"].text() == "tag" ||
                         (target["ref_name"].present() && target["ref_name"].text() != branch);
  if (!branch.empty() && elsewhere) return std::nullopt;
  // A custom pipeline runs other steps than the branch's own, so it mends none of their failures.
  const bool custom = target["selector"]["type"].text() == "custom";
  const std::string job = custom ? target["selector"]["pattern"].text() : "pipeline";
  const std::string number = pipeline["build_number"].text();
  const std::optional<Instant> ended = pipeline["completed_on"].time();
  return Build{.id = pipeline["uuid"].text(),
               .job = job,
               .order = pipeline["build_number"].integer().value_or(0),
               .outcome = outcome_of(pipeline["state"]),
               .at = ended ? *ended : required_time(pipeline, "created_on"),
               .label = job + " #" + number,
               .link = repository.web + "/pipelines/results/" + url_encode(number),
               .commit = target["commit"]["hash"].text(),
               .cause = custom || pipeline["trigger"]["name"].text() == "SCHEDULE"
                            ? Build::Cause::timer
                            : Build::Cause::change,
               .ambiguous = pipeline["state"]["result"]["name"].text() == "EXPIRED"};
}

BuildWatch pipelines_of(const Repository& repository, const std::string& branch) {
  const std::string all = repository.url + "/pipelines";
  return {.listing = {.order = Listing::Order::newest_change_first,
                      .first_url = fixed_url(with_query(
                          all,
                          {{"target.branch", branch}, {"sort", "-created_on"}, {"pagelen", "50"}})),
                      .items_key = "values",
                      .changed = time_in("created_on"),
                      .next_url = next_page},
          .read = [=](Api& /*api*/,
                      const JsonView& item) { return read_pipeline(repository, branch, item); },
          .refresh =
              [=](Api& api, const Build& build) {
                return api.find_json(all + "/" + url_encode(build.id));
              },
          .reruns_keep_place = true,
          .jobs =
              [=](Api& api, const Build& build) {
                return tally_steps(api, all + "/" + url_encode(build.id));
              },
          .branch = branch,
          .branch_is_gone =
              [=](Api& api, const std::string& name, const Build& /*last*/) {
                return repository.find_branch(api, name) == Presence::gone;
              }};
}

Repository connect_repository(const Settings& settings, Source& source) {
  const bool cloud = settings["flavor"].choice({"cloud", "data_center"}) != "data_center";
  Server& server = source.server;
  authorize_as_user(settings,
                    connect_source(settings, source, cloud ? "https://api.bitbucket.org/2.0" : ""),
                    server);
  if (server.url == "https://bitbucket.org" || server.url == "https://api.bitbucket.org")
    settings["url"].fail(
        "must be the API's address, https://api.bitbucket.org/2.0; or leave it out");
  const std::string repo = forge::read_repo(settings, source);
  if (cloud) {
    server.remedies[404] = server.subject +
                           " does not exist, or the token cannot see it; check its name, and for a "
                           "server of your own add flavor: data_center";
    return {true, server.url + "/repositories/" + repo, "https://bitbucket.org/" + repo};
  }
  server.remedies[401] =
      "the token is missing, wrong or expired, or may not read " + server.subject;
  const std::string site = server.url.substr(0, server.url.find("/rest/api"));
  const std::string path = "/projects/" + replace_all(repo, "/", "/repos/");
  return {false, (site == server.url ? site + "/rest/api/latest" : server.url) + path, site + path};
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Repository repository = connect_repository(settings, source);
  const std::string branch = settings["branch"].text().value_or("");
  const auto releases = select_releases(settings, source, {"merges", "builds"});
  const auto faults = select_faults(settings, source, {"builds"});
  TrackerSettings wanted;
  if (takes(releases, "merges")) {
    for (const char* key : {"labels", "require_labels", "exclude_labels", "milestone"}) {
      if (releases->options[key]) releases->options[key].fail("is not in Bitbucket; remove it");
    }
    wanted.releases.emplace(releases->options, ItemFilter::Style::merges);
    wanted.lists_releases = true;
    wanted.branch = branch;
  }
  if (takes(releases, "builds") || faults) {
    if (!repository.cloud)
      settings[faults ? "faults" : "releases"].fail(
          "needs pipelines, which Data Center lacks; add your CI or tracker as a second source");
    BuildWatch pipelines = pipelines_of(repository, branch);
    pipelines.releases = takes(releases, "builds");
    if (faults) pipelines.faults = read_branch_failure_rules(settings, *faults);
    add_build_feed(std::move(pipelines), source);
  }
  add_tracker(std::make_shared<Bitbucket>(repository, branch), std::move(wanted), source);
}

}  // namespace regroup::bitbucket
