#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/gitlab_pipelines.hpp"
#include "connectors/sources/gitlab_place.hpp"
#include "connectors/sources/polling/milestone.hpp"
#include "connectors/sources/polling/reconciliation.hpp"

namespace regroup::gitlab {
namespace {

Traits traits_of(const JsonView& item) {
  return {.labels = item["labels"].texts(),
          .types = {item["issue_type"].text()},
          .milestones = {item["milestone"]["title"].text()},
          .author = item["author"]["username"].text(),
          .by_bot = item["author"]["bot"].is_true()};
}

void watch_issues(const Place& place, const Selection& faults, Source& source) {
  const ItemFilter filter(faults.options, ItemFilter::Style::labelled);
  source.wanted_names = filter.written_names();
  const ItemReader read = [=](const JsonView& issue, Page& page) {
    const std::string id = issue["iid"].text();
    Event fault{.id = id,
                .at = required_time(issue, "created_at"),
                .title = issue["title"].text(),
                .label = "#" + id,
                .link = place.link("/issues/", id),
                .changed_at = required_time(issue, "updated_at")};

    if (issue["state"].text() == "closed")
      fault.closed_at = issue["closed_at"].time().value_or(*fault.changed_at);
    judge_fault(filter, traits_of(issue), std::move(fault), page);
  };
  source.feeds.push_back(list_feed(changes_in(place.list("/issues", {{"state", "all"}})), read));
  source.feeds.push_back(reconciliation_feed(
      {.first_url = fixed_url(place.list("/issues", {{"state", "opened"}})), .next_url = next_page},
      read, [place](Api& api, const std::string& id) {
        return api.find_json(place.api + "/issues/" + url_encode(id));
      }));
}

void watch_merges(const Place& place, const Selection& releases, const std::string& branch,
                  Source& source) {
  const ItemFilter filter(releases.options, ItemFilter::Style::merges);
  source.feeds.push_back(list_feed(
      changes_in(place.list("/merge_requests", {{"state", "merged"}, {"target_branch", branch}})),
      [=](const JsonView& merge, Page& page) {
        if (merge["state"].text() != "merged" ||
            (!branch.empty() && merge["target_branch"].text() != branch) ||
            !filter.passes(traits_of(merge)))
          return;
        const std::string id = merge["iid"].text();
        page.events.push_back(
            {.kind = EventKind::release,
             .id = id,
             .at = required_time(merge, merge["merged_at"].present() ? "merged_at" : "updated_at"),
             .title = merge["title"].text(),
             .label = "!" + id,
             .link = place.link("/merge_requests/", id)});
      }));
}

void watch_releases(const Place& place, Source& source) {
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
  const Place place{server.url + "/api/v4/projects/" + url_encode(project),
                    parse_integer(project)
                        ? ""
                        : server.url + "/" + replace_all(url_encode(project), "%2F", "/")};
  const std::string branch = settings["branch"].text().value_or("");

  const auto faults = select_faults(settings, source, {"issues", "tests"});
  const auto releases = select_releases(settings, source, {"merges", "builds", "releases"});
  if (takes(faults, "issues")) watch_issues(place, *faults, source);
  if (takes(releases, "merges")) watch_merges(place, *releases, branch, source);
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
}

}  // namespace regroup::gitlab
