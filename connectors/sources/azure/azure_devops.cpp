#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "connectors/sources/azure/pipelines.hpp"
#include "connectors/sources/azure/team_project.hpp"
#include "connectors/sources/azure/work_items.hpp"
#include "connectors/sources/builds/build_feed.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/tracker_driver.hpp"

namespace regroup::azure_devops {
namespace {

constexpr std::size_t most_repositories_searched = 10;

class AzureDevOps final : public Tracker {
 public:
  // `repo` and `ref` are empty for all repositories, and for all branches.
  AzureDevOps(WorkItems work_items, std::string repo, std::string ref)
      : work_items_(std::move(work_items)), repo_(std::move(repo)), ref_(std::move(ref)) {}

  ItemPage changed(Pager& pager) const override { return work_items_.changed(pager); }
  ItemPage open(Pager& pager) const override { return work_items_.confirm_open(pager); }
  std::optional<Item> find(Api& api, const std::string& id) const override {
    return work_items_.find(api, id);
  }

  JsonView project(Api& api) const override {
    const std::size_t name = urls().web.rfind('/');
    const TeamProject collection{urls().web.substr(0, name), urls().version};
    return api.json_if_allowed(collection.api("/projects" + urls().web.substr(name)));
  }

  Presence find_attribute(Api& api, const Attribute& attribute,
                          const std::string& /*example_id*/) const override {
    if (attribute.kind == AttributeKind::type)
      return work_items_.find_states(api, attribute.name) ? Presence::there : Presence::gone;
    if (attribute.kind != AttributeKind::label) return Presence::unknown;
    return presence_in(api.json_if_allowed(urls().preview_api("/wit/tags"))["value"], attribute);
  }

  ItemPage releases(Pager& pager) const override {
    // A server below 7.1 ignores the time, and lists all merges by creation, the newest first.
    // Every poll finds those that were open for a month, and one that reconciles those of two
    // years.
    const bool thorough = pager.request.reconciles() && urls().version < "7.1";
    const std::chrono::days longest_open{pager.request.reconciles() ? 730 : 30};
    const auto first_url = [=, this](Api& /*api*/, Instant since) {
      return urls().api(repo_.empty() ? "/git/pullrequests"
                                      : "/git/repositories/" + url_encode(repo_) + "/pullrequests",
                        {{"searchCriteria.status", "completed"},
                         {"searchCriteria.targetRefName", ref_},
                         {"searchCriteria.queryTimeRangeType", "closed"},
                         {"searchCriteria.minTime", format_time(since)},
                         {"$top", thorough ? "1000" : "100"}});
    };
    const auto next_url = [=](Api& /*api*/, const Reply& reply) -> std::string {
      const std::vector<JsonView> merges = reply.list("value");
      const Instant since =
          parse_time(query_value(reply.url, "searchCriteria.minTime")).value_or(Instant{});
      if (!merges.empty() && merges.back()["closedDate"].time().value_or(since) < since &&
          merges.back()["creationDate"].time().value_or(since) < since - longest_open)
        return "";
      return next_by_offset(reply, "value", "$skip", {});
    };
    return pager.read({Listing::Order::other, first_url, "value", time_in("closedDate"), next_url},
                      [this](const JsonView& merge) { return translate_merge(merge); });
  }

  // Without `repo`, any repository of the project may have the branch.
  Presence find_branch(Api& api, const JsonView& /*project*/) const override {
    std::vector<std::string> repos{repo_};
    if (repo_.empty()) {
      repos.clear();
      for (const JsonView& each :
           api.json_if_allowed(urls().api("/git/repositories"))["value"].items()) {
        if (each["defaultBranch"].text() == ref_) return Presence::there;
        // An empty repository has no default branch.
        if (each["defaultBranch"].present()) repos.push_back(each["id"].text());
      }
    }
    if (repos.empty() || repos.size() > most_repositories_searched) return Presence::unknown;
    for (const std::string& name : repos) {
      const std::string url = urls().api("/git/repositories/" + url_encode(name) + "/refs",
                                         {{"filter", ref_.substr(ref_.find('/') + 1)}});
      const Presence presence = presence_in(api.json_if_allowed(url)["value"], {.name = ref_});
      if (presence != Presence::gone) return presence;
    }
    return Presence::gone;
  }

 private:
  [[nodiscard]] const TeamProject& urls() const { return work_items_.project; }

  [[nodiscard]] std::optional<Item> translate_merge(const JsonView& merge) const {
    if (merge["status"].text() != "completed" ||
        (!ref_.empty() && merge["targetRefName"].text() != ref_))
      return std::nullopt;
    const std::string id = merge["pullRequestId"].text();
    return Item{
        Item::Kind::merge,
        {.id = id,
         .at = required_time(merge, merge["closedDate"].present() ? "closedDate" : "creationDate"),
         .title = merge["title"].text(),
         .label = "!" + id,
         .link = repo_.empty() ? ""
                               : fmt::format("{}/_git/{}/pullrequest/{}", urls().web,
                                             url_encode(repo_), url_encode(id))},
        {.labels = merge["labels"].texts(), .author = merge["createdBy"]["displayName"].text()}};
  }

  WorkItems work_items_;
  std::string repo_;
  std::string ref_;
};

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
  TrackerSettings wanted =
      read_tracker_settings(settings, faults, releases, ItemFilter::Style::typed);
  // A pipeline may build a repository that is kept elsewhere, whose branches cannot be looked up.
  constexpr std::string_view heads = "refs/heads/";
  if ((takes(releases, "merges") || !repo.empty()) && ref.starts_with(heads))
    wanted.branch = ref.substr(heads.size());
  WorkItems work_items{project};
  if (wanted.faults) {
    work_items.fault_types = wanted.faults->types();
    work_items.resolved_is_fixed = faults->options["resolved_is_fixed"].flag().value_or(false);
  }
  add_tracker(std::make_shared<AzureDevOps>(std::move(work_items), repo, ref), std::move(wanted),
              source);
  if (takes(releases, "builds") || takes(faults, "tests")) {
    BuildWatch builds = watch_builds(project, definitions, repo, ref);
    builds.releases = takes(releases, "builds");
    if (takes(faults, "tests")) builds.faults = read_branch_failure_rules(settings, *faults);
    add_build_feed(std::move(builds), source);
  }
}

}  // namespace regroup::azure_devops
