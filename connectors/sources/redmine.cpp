#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/polling/filters.hpp"
#include "connectors/sources/polling/milestone.hpp"
#include "connectors/sources/polling/reconciliation.hpp"

namespace regroup::redmine {
namespace {

std::vector<std::string> name_and_id(const JsonView& value) {
  return {value["name"].text(), value["id"].text()};
}

// closed_on stays set after a reopening. Only servers before version 5 lack is_closed.
bool is_closed(const JsonView& issue) {
  const JsonView flag = issue["status"]["is_closed"];
  if (flag.present()) return flag.is_true();
  throw PollFailure(
      "this Redmine does not say whether an issue is closed; version 5.0 or later does");
}

struct IssueReader {
  std::string url;
  std::optional<ItemFilter> faults;
  std::optional<ItemFilter> releases;
  std::vector<std::string> fixed_statuses;

  void operator()(const JsonView& issue, Page& page) const {
    const std::string id = issue["id"].text();
    Event event{.id = id,
                .at = required_time(issue, "created_on"),
                .title = issue["subject"].text(),
                .label = "#" + id,
                .link = url + "/issues/" + url_encode(id),
                .changed_at = required_time(issue, "updated_on")};
    if (is_closed(issue)) {
      event.closed_at = issue["closed_on"].time().value_or(*event.changed_at);
    } else if (is_one_of(issue["status"]["name"].text(), fixed_statuses)) {
      event.closed_at = event.changed_at;
    }
    const Traits traits{.types = name_and_id(issue["tracker"]),
                        .components = name_and_id(issue["category"]),
                        .priorities = name_and_id(issue["priority"]),
                        .milestones = name_and_id(issue["fixed_version"]),
                        .author = issue["author"]["name"].text()};
    if (releases && is_closed(issue) && releases->passes(traits)) {
      page.events.push_back(release_on_closing(event));
    }
    if (faults) judge_fault(*faults, traits, std::move(event), page);
  }
};

std::optional<JsonView> find_issue(Api& api, const std::string& issues, const std::string& id) {
  // Asked for within the project, an issue that was deleted, moved or made private is simply
  // absent.
  for (const JsonView& issue :
       api.get(with_query(issues, {{"status_id", "*"}, {"issue_id", id}})).list("issues")) {
    if (issue["id"].text() == id) return issue;
  }
  return std::nullopt;
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "");
  Server& server = source.server;
  const std::string url = server.url;
  const std::string project = *settings.required("project", "billing").text();
  authorize_by_header(server, token, "X-Redmine-API-Key");
  server.subject = "the project " + project;
  source.origin = url + " " + project;
  const bool subprojects = settings["subprojects"].flag().value_or(true);
  const std::string issues = with_query(
      url + "/issues.json",
      {{"project_id", project}, {"subproject_id", subprojects ? "" : "!*"}, {"limit", "100"}});

  IssueReader read{url};
  if (const auto faults = select_faults(settings, source, {"issues"})) {
    read.faults.emplace(faults->options, ItemFilter::Style::typed);
    read.fixed_statuses = faults->options["fixed_statuses"].texts();
    source.wanted_names = read.faults->written_names();
  }
  if (const auto releases = select_releases(settings, source, {"issues"})) {
    read.releases = release_issue_filter(*releases, "Feature");
  }

  Listing listing{.order = Listing::Order::oldest_change_first,
                  .first_url =
                      [issues](Api& /*api*/, Instant since) {
                        return with_query(issues, {{"status_id", "*"},
                                                   {"sort", "updated_on,id"},
                                                   {"updated_on", ">=" + format_time(since)}});
                      },
                  .items_key = "issues",
                  .changed = time_in("updated_on"),
                  .next_url =
                      [](Api& /*api*/, const Reply& reply) {
                        return next_by_offset(reply, "issues", "offset",
                                              reply.json["total_count"].integer());
                      }};
  // A wrong key counts as anonymous, and sees fewer issues or none.
  if (!token.first.empty()) {
    listing.verify = [url](Api& api) { api.find(url + "/users/current.json"); };
  }
  source.feeds.push_back(list_feed(listing, read));
  if (read.faults) {
    listing.first_url = fixed_url(with_query(issues, {{"status_id", "open"}, {"sort", "id"}}));
    source.feeds.push_back(reconciliation_feed(
        listing, read,
        [issues](Api& api, const std::string& id) { return find_issue(api, issues, id); }));
  }
  if (!source.milestone.empty()) {
    source.feeds.push_back(milestone_feed(
        source.milestone,
        {.first_url = fixed_url(url + "/projects/" + url_encode(project) + "/versions.json"),
         .items_key = "versions"},
        "name", [issues](Api& api, const JsonView& version) {
          const Reply reply = api.get(
              with_query(issues, {{"status_id", "*"}, {"fixed_version_id", version["id"].text()}}));
          return required_count(reply.json["total_count"].integer());
        }));
  }
}

}  // namespace regroup::redmine
