#include <utility>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/gitlab/pipelines.hpp"
#include "connectors/sources/gitlab/project.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/narrowing.hpp"
#include "connectors/sources/trackers/tracker_driver.hpp"

namespace regroup::gitlab {
namespace {

Traits traits_of(const JsonView& item) {
  Traits traits{.types = {item["issue_type"].text()},
                .author = item["author"]["username"].text(),
                .by_bot = item["author"]["bot"].is_true()};
  traits.add(AttributeKind::label, item["labels"]);
  traits.add(AttributeKind::milestone, item["milestone"], "title");
  if (item["_links"]["closed_as_duplicate_of"].present()) traits.reasons.emplace_back("duplicate");
  if (item["moved_to_id"].present()) traits.reasons.emplace_back("moved");
  return traits;
}

void require_feature(const JsonView& project, const std::string& feature, const char* key) {
  const JsonView enabled = project[feature + "_enabled"];
  if (project[feature + "_access_level"].text() != "disabled" &&
      (!enabled.present() || enabled.is_true()))
    return;
  throw PollFailure(replace_all(feature, "_", " ") +
                    " are switched off in the project, or closed to this token; enable them in its "
                    "settings, or change " +
                    key);
}

class GitLab final : public Tracker {
 public:
  GitLab(ProjectUrls urls, std::string branch, bool reads_issues, bool reads_merges)
      : urls_(std::move(urls)),
        branch_(std::move(branch)),
        reads_issues_(reads_issues),
        reads_merges_(reads_merges) {}

  ItemPage changed(Pager& pager) const override {
    return read_issues(
        pager, changes_in(list_with_labels("/issues", {{"state", "all"}}) + pager.narrowing));
  }

  ItemPage open(Pager& pager) const override {
    return read_issues(
        pager, {.first_url =
                    fixed_url(list_with_labels("/issues", {{"state", "opened"}}) + pager.narrowing),
                .next_url = next_page});
  }

  std::vector<std::string> narrowings(Api& api, const ItemFilter& faults) const override {
    return label_narrowings(api, urls_.list("/labels"), faults)
        .value_or(std::vector<std::string>{""});
  }

  std::optional<Item> find(Api& api, const std::string& id) const override {
    const std::optional<JsonView> issue = api.find_json(urls_.api + "/issues/" + url_encode(id));
    if (!issue) return std::nullopt;
    if ((*issue)["labels"].items().empty()) return translate_issue(*issue);
    // Only a list gives the ids of labels.
    for (const JsonView& listed :
         api.get(list_with_labels("/issues", {{"state", "all"}, {"iids[]", id}})).list()) {
      if (listed["iid"].text() == id) return translate_issue(listed);
    }
    return translate_issue(*issue);
  }

  JsonView project(Api& api) const override {
    JsonView project = api.json_if_allowed(urls_.api);
    if (reads_issues_) require_feature(project, "issues", "faults");
    if (reads_merges_) require_feature(project, "merge_requests", "releases");
    return project;
  }

  Presence find_attribute(Api& api, const Attribute& attribute,
                          const std::string& /*example_id*/) const override {
    if (attribute.kind != AttributeKind::label) return Presence::unknown;
    return presence_at(api, urls_.list("/labels"), attribute);
  }

  ItemPage releases(Pager& pager) const override {
    if (reads_merges_) {
      return pager.read(changes_in(list_with_labels(
                            "/merge_requests", {{"state", "merged"}, {"target_branch", branch_}})),
                        [this](const JsonView& merge) { return translate_merge(merge); });
    }
    return pager.read({.order = Listing::Order::newest_change_first,
                       .first_url = fixed_url(urls_.list("/releases")),
                       .changed = time_in("released_at"),
                       .next_url = next_page},
                      [this](const JsonView& release) { return translate_release(release); });
  }

  Presence find_branch(Api& api, const JsonView& project) const override {
    return presence_of_branch(api, project, urls_.api + "/repository/branches", branch_);
  }

  Listing milestones(Api& /*api*/) const override {
    return {.first_url = fixed_url(urls_.list("/milestones", {{"include_ancestors", "true"}}))};
  }

  std::optional<long long> size_of(Api& api, const JsonView& milestone) const override {
    const Reply reply = api.get(
        with_query(urls_.api + "/issues_statistics", {{"milestone", milestone["title"].text()}}));
    return reply.json["statistics"]["counts"]["all"].integer();
  }

 private:
  // Without this parameter, labels come without their ids.
  [[nodiscard]] std::string list_with_labels(const std::string& path, Query parameters) const {
    return with_query(urls_.list(path, parameters), {{"with_labels_details", "true"}});
  }

  ItemPage read_issues(Pager& pager, const Listing& listing) const {
    return pager.read(listing, [this](const JsonView& issue) { return translate_issue(issue); });
  }

  [[nodiscard]] Item translate_issue(const JsonView& issue) const {
    const std::string id = issue["iid"].text();
    Event event{.id = id,
                .at = required_time(issue, "created_at"),
                .title = issue["title"].text(),
                .label = "#" + id,
                .link = urls_.link("/issues/", id),
                .changed_at = required_time(issue, "updated_at"),
                .assignee = assignee_of(issue)};
    if (issue["state"].text() == "closed") event.close(issue["closed_at"].time());
    if (const std::string severity = issue["severity"].text(); lowercase(severity) != "unknown")
      event.priority = severity;
    return {Item::Kind::issue, std::move(event), traits_of(issue)};
  }

  [[nodiscard]] std::optional<Item> translate_merge(const JsonView& merge) const {
    if (merge["state"].text() != "merged" ||
        (!branch_.empty() && merge["target_branch"].text() != branch_))
      return std::nullopt;
    const std::string id = merge["iid"].text();
    return Item{
        Item::Kind::merge,
        {.id = id,
         .at = required_time(merge, merge["merged_at"].present() ? "merged_at" : "updated_at"),
         .title = merge["title"].text(),
         .label = "!" + id,
         .link = urls_.link("/merge_requests/", id),
         .at_may_drift = !merge["merged_at"].present()},
        traits_of(merge)};
  }

  [[nodiscard]] std::optional<Item> translate_release(const JsonView& release) const {
    if (release["upcoming_release"].is_true()) return std::nullopt;
    const std::string tag = release["tag_name"].text();
    return Item{Item::Kind::version,
                {.id = tag,
                 .at = required_time(release, "released_at"),
                 .title = release["name"].text(),
                 .label = tag,
                 .link = urls_.link("/releases/", tag)}};
  }

  ProjectUrls urls_;
  std::string branch_;
  bool reads_issues_;
  bool reads_merges_;
};

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "https://gitlab.com");
  Server& server = source.server;
  if (server.url.ends_with("/api/v4")) server.url.resize(server.url.rfind("/api/v4"));
  authorize_by_header(server, token, "PRIVATE-TOKEN");
  server.links_misname_host = true;
  const std::string project =
      *(settings["repo"] ? settings["repo"] : settings.required("project", "acme/billing")).text();
  server.subject = "the project " + project;
  source.origin = server.url + " " + lowercase(project);
  const ProjectUrls urls{server.url + "/api/v4/projects/" + url_encode(project),
                         parse_integer(project)
                             ? ""
                             : server.url + "/" + replace_all(url_encode(project), "%2F", "/")};
  const std::string branch = settings["branch"].text().value_or("");

  const auto faults = select_faults(settings, source, {"issues", "tests"});
  const auto releases = select_releases(settings, source, {"merges", "builds", "releases"});
  TrackerSettings wanted =
      read_tracker_settings(settings, faults, releases, ItemFilter::Style::labelled);
  if (takes(releases, "merges") || takes(releases, "builds") || takes(faults, "tests"))
    wanted.branch = branch;
  add_tracker(
      std::make_shared<GitLab>(urls, branch, takes(faults, "issues"), takes(releases, "merges")),
      std::move(wanted), source);
  watch_pipelines(urls, settings, releases, faults, source);
}

}  // namespace regroup::gitlab
