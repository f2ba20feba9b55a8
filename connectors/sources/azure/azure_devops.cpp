#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "connectors/sources/azure/azure_builds.hpp"
#include "connectors/sources/azure/azure_project.hpp"
#include "connectors/sources/builds/build_feed.hpp"
#include "connectors/sources/common_keys.hpp"

namespace regroup::azure_devops {
namespace {

std::shared_ptr<const Feed> merge_feed(const TeamProject& project, const Selection& releases,
                                       const std::string& repo, const std::string& ref) {
  const ItemFilter filter(releases.options, ItemFilter::Style::merges);
  const std::string path = repo.empty() ? "/git/pullrequests"
                                        : "/git/repositories/" + url_encode(repo) + "/pullrequests";
  const auto first_url = [=](Api& /*api*/, Instant since) {
    return project.api(path, {{"searchCriteria.status", "completed"},
                              {"searchCriteria.targetRefName", ref},
                              {"searchCriteria.queryTimeRangeType", "closed"},
                              {"searchCriteria.minTime", format_time(since)},
                              {"$top", "100"}});
  };
  const auto next_url = [](Api& /*api*/, const Reply& reply) {
    return next_by_offset(reply, "value", "$skip", {});
  };
  return list_feed(
      {Listing::Order::other, first_url, "value", time_in("closedDate"), next_url},
      [=](const JsonView& merge, Page& page) {
        const Traits traits{.labels = merge["labels"].texts(),
                            .author = merge["createdBy"]["displayName"].text()};
        if (merge["status"].text() != "completed" ||
            (!ref.empty() && merge["targetRefName"].text() != ref) || !filter.passes(traits))
          return;
        const std::string id = merge["pullRequestId"].text();
        page.events.push_back({.kind = EventKind::release,
                               .id = id,
                               .at = required_time(merge, "closedDate"),
                               .title = merge["title"].text(),
                               .label = "!" + id,
                               .link = repo.empty()
                                           ? ""
                                           : fmt::format("{}/_git/{}/pullrequest/{}", project.web,
                                                         url_encode(repo), url_encode(id))});
      });
}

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
  // A pipeline may build a repository that is kept elsewhere.
  const bool own_branch = takes(releases, "merges") || !repo.empty();
  const auto tracker = describe(project, settings, repo, own_branch ? ref : "");
  if (takes(faults, "issues"))
    source.feeds.push_back(work_item_feed(project, tracker, *faults, source));
  if (takes(releases, "merges")) source.feeds.push_back(merge_feed(project, *releases, repo, ref));
  if (takes(releases, "builds") || takes(faults, "tests")) {
    BuildWatch builds = watch_builds(project, definitions, repo, ref);
    builds.releases = takes(releases, "builds");
    if (takes(faults, "tests")) builds.faults = read_branch_failure_rules(settings, *faults);
    add_build_feed(std::move(builds), source);
  }
  source.feeds.push_back(settings_check_feed(tracker));
}

}  // namespace regroup::azure_devops
