#include <utility>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/gitlab/pipelines.hpp"
#include "connectors/sources/gitlab/project.hpp"
#include "connectors/sources/trackers/milestone.hpp"
#include "connectors/sources/trackers/tracker_feeds.hpp"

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

// Without the details, labels come without their ids.
std::string labelled_list(const ProjectUrls& place, const std::string& path, Query parameters) {
  return with_query(place.list(path, parameters), {{"with_labels_details", "true"}});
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

std::shared_ptr<Tracker> describe(const ProjectUrls& place, const std::optional<Selection>& faults,
                                  const std::optional<Selection>& releases,
                                  const std::string& branch) {
  auto tracker = std::make_shared<Tracker>();
  const bool issues = takes(faults, "issues");
  const bool merges = takes(releases, "merges");
  if (issues) tracker->faults.emplace(faults->options, ItemFilter::Style::labelled);
  if (merges) tracker->releases.emplace(releases->options, ItemFilter::Style::merges);
  tracker->home = [place](Api& api) { return json_if_allowed(api, place.api); };
  tracker->check_features = [=](const JsonView& project) {
    if (issues) require_feature(project, "issues", "faults");
    if (merges) require_feature(project, "merge_requests", "releases");
  };
  tracker->find_attribute = [place](Api& api, const Attribute& attribute,
                                    const std::string& /*example_id*/) {
    return attribute.kind == AttributeKind::label
               ? presence_at(api, place.list("/labels"), attribute)
               : Presence::unknown;
  };
  if (merges || takes(releases, "builds") || takes(faults, "tests")) tracker->branch = branch;
  tracker->find_branch = [=](Api& api, const JsonView& home) {
    return presence_of_branch(api, home, place.api + "/repository/branches", branch);
  };
  return tracker;
}

std::optional<JsonView> find_issue(Api& api, const ProjectUrls& place, const std::string& id) {
  auto issue = api.find_json(place.api + "/issues/" + url_encode(id));
  if (!issue || (*issue)["labels"].items().empty()) return issue;
  // Only a list gives the details of labels.
  for (const JsonView& listed :
       api.get(labelled_list(place, "/issues", {{"state", "all"}, {"iids[]", id}})).list()) {
    if (listed["iid"].text() == id) return listed;
  }
  return issue;
}

void watch_issues(const ProjectUrls& place, const SharedTracker& tracker, Source& source) {
  source.wanted_names = tracker->faults->written_names();
  const JudgedItemReader read = [=](ItemClassifier& judge, const JsonView& issue, Page& page) {
    const std::string id = issue["iid"].text();
    Event fault{.id = id,
                .at = required_time(issue, "created_at"),
                .title = issue["title"].text(),
                .label = "#" + id,
                .link = place.link("/issues/", id),
                .changed_at = required_time(issue, "updated_at")};
    if (issue["state"].text() == "closed")
      fault.closed_at = issue["closed_at"].time().value_or(*fault.changed_at);
    if (const std::string severity = issue["severity"].text(); lowercase(severity) != "unknown")
      fault.priority = severity;
    judge.issue(traits_of(issue), std::move(fault), page);
  };
  const Listing changes = changes_in(labelled_list(place, "/issues", {{"state", "all"}}));
  const Listing open{.first_url = fixed_url(labelled_list(place, "/issues", {{"state", "opened"}})),
                     .next_url = next_page};
  const ItemLookup lookup = [place](Api& api, const std::string& id) {
    return find_issue(api, place, id);
  };
  source.feeds.push_back(judged_feed(tracker, reading_changes(changes, read)));
  source.feeds.push_back(judged_feed(tracker, reading_open(open, read, lookup), "open"));
}

void watch_merges(const ProjectUrls& place, const SharedTracker& tracker, Source& source) {
  const std::string branch = tracker->branch;
  const auto read = [=](ItemClassifier& judge, const JsonView& merge, Page& page) {
    if (merge["state"].text() != "merged") return;
    if (!branch.empty() && merge["target_branch"].text() != branch) return;
    const std::string id = merge["iid"].text();
    judge.merge(
        traits_of(merge),
        {.kind = EventKind::release,
         .id = id,
         .at = required_time(merge, merge["merged_at"].present() ? "merged_at" : "updated_at"),
         .title = merge["title"].text(),
         .label = "!" + id,
         .link = place.link("/merge_requests/", id)},
        page);
  };
  const Listing merged = changes_in(
      labelled_list(place, "/merge_requests", {{"state", "merged"}, {"target_branch", branch}}));
  source.feeds.push_back(judged_feed(tracker, reading_changes(merged, read)));
}

void watch_releases(const ProjectUrls& place, Source& source) {
  source.feeds.push_back(list_feed({.order = Listing::Order::newest_change_first,
                                    .first_url = fixed_url(place.list("/releases")),
                                    .changed = time_in("released_at"),
                                    .next_url = next_page},
                                   [=](const JsonView& release, Page& page) {
                                     if (release["upcoming_release"].is_true()) return;
                                     const std::string tag = release["tag_name"].text();
                                     page.events.push_back(
                                         {.kind = EventKind::release,
                                          .id = tag,
                                          .at = required_time(release, "released_at"),
                                          .title = release["name"].text(),
                                          .label = tag,
                                          .link = place.link("/releases/", tag)});
                                   }));
}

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
  const ProjectUrls place{server.url + "/api/v4/projects/" + url_encode(project),
                          parse_integer(project)
                              ? ""
                              : server.url + "/" + replace_all(url_encode(project), "%2F", "/")};
  const std::string branch = settings["branch"].text().value_or("");

  const auto faults = select_faults(settings, source, {"issues", "tests"});
  const auto releases = select_releases(settings, source, {"merges", "builds", "releases"});
  const auto tracker = describe(place, faults, releases, branch);
  tracker->reasons = ClosingReasons(settings);
  if (takes(faults, "issues")) watch_issues(place, tracker, source);
  if (takes(releases, "merges")) watch_merges(place, tracker, source);
  if (takes(releases, "releases")) watch_releases(place, source);
  watch_pipelines(place, settings, releases, faults, source);
  if (!source.milestone.empty()) {
    source.feeds.push_back(milestone_feed(
        source.milestone,
        {.first_url = fixed_url(place.list("/milestones", {{"include_ancestors", "true"}}))},
        "title", [place](Api& api, const JsonView& milestone) {
          return required_count(api.get(with_query(place.api + "/issues_statistics",
                                                   {{"milestone", milestone["title"].text()}}))
                                    .json["statistics"]["counts"]["all"]
                                    .integer());
        }));
  }
  source.feeds.push_back(settings_check_feed(tracker));
}

}  // namespace regroup::gitlab
