#include <algorithm>
#include <utility>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/trackers/item_filter.hpp"
#include "connectors/sources/trackers/milestone.hpp"
#include "connectors/sources/trackers/tracker_feeds.hpp"

namespace regroup::redmine {
namespace {

// closed_on stays set after a reopening. Only servers before version 5 lack is_closed.
bool is_closed(const JsonView& issue) {
  const JsonView flag = issue["status"]["is_closed"];
  if (flag.present()) return flag.is_true();
  throw PollFailure(
      "this Redmine does not say whether an issue is closed; version 5.0 or later does");
}

struct IssueReader {
  std::string url;
  std::vector<std::string> fixed_statuses;

  void operator()(ItemClassifier& judge, const JsonView& issue, Page& page) const {
    const std::string id = issue["id"].text();
    Event event{.id = id,
                .at = required_time(issue, "created_on"),
                .title = issue["subject"].text(),
                .label = "#" + id,
                .link = url + "/issues/" + url_encode(id),
                .changed_at = required_time(issue, "updated_on")};
    Traits traits{.author = issue["author"]["name"].text(), .awaits_closing = !is_closed(issue)};
    traits.add_with_ids(AttributeKind::type, issue["tracker"]);
    traits.add_with_ids(AttributeKind::component, issue["category"]);
    traits.add_with_ids(AttributeKind::priority, issue["priority"]);
    traits.add_with_ids(AttributeKind::milestone, issue["fixed_version"]);
    traits.add_with_ids(AttributeKind::reason, issue["status"]);
    judge.recall_names(traits);
    const auto is_fixed = [&](const std::string& name) { return is_one_of(name, fixed_statuses); };
    if (is_closed(issue)) {
      event.closed_at = issue["closed_on"].time().value_or(*event.changed_at);
    } else if (std::any_of(traits.reasons.begin(), traits.reasons.end(), is_fixed)) {
      event.closed_at = event.changed_at;
    }
    judge.issue(std::move(traits), std::move(event), page);
  }
};

void check_features(const JsonView& project) {
  const JsonView modules = project["enabled_modules"];
  if (modules.is_list() && !is_one_of("issue_tracking", modules.texts())) {
    throw PollFailure(
        "issue tracking is switched off in the project; enable that module in its settings");
  }
}

Presence find_attribute(Api& api, const std::string& url, const Attribute& attribute) {
  if (attribute.kind == AttributeKind::type)
    return presence_in(json_if_allowed(api, url + "/trackers.json")["trackers"], attribute);
  if (attribute.kind != AttributeKind::priority) return Presence::unknown;
  return presence_in(
      json_if_allowed(api, url + "/enumerations/issue_priorities.json")["issue_priorities"],
      attribute);
}

std::shared_ptr<Tracker> describe(const std::string& url, const std::string& project) {
  auto tracker = std::make_shared<Tracker>();
  tracker->home = [home = url + "/projects/" + url_encode(project)](Api& api) {
    return json_if_allowed(api, home + ".json?include=enabled_modules")["project"];
  };
  tracker->check_features = check_features;
  tracker->find_attribute = [url](Api& api, const Attribute& attribute,
                                  const std::string& /*example_id*/) {
    return find_attribute(api, url, attribute);
  };
  return tracker;
}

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
  // Unless it is asked, the site decides whether subprojects are listed.
  const std::optional<bool> wanted = settings["subprojects"].flag();
  const std::string subprojects = !wanted ? "" : *wanted ? "*" : "!*";
  const std::string issues =
      with_query(url + "/issues.json",
                 {{"project_id", project}, {"subproject_id", subprojects}, {"limit", "100"}});

  const auto tracker = describe(url, project);
  tracker->reasons = ClosingReasons(settings);
  IssueReader read{url};
  if (const auto faults = select_faults(settings, source, {"issues"})) {
    tracker->faults.emplace(faults->options, ItemFilter::Style::typed);
    read.fixed_statuses = faults->options["fixed_statuses"].texts();
    source.wanted_names = tracker->faults->written_names();
  }
  if (const auto releases = select_releases(settings, source, {"issues"})) {
    tracker->releases = release_issue_filter(*releases, "Feature");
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
  source.feeds.push_back(judged_feed(tracker, reading_changes(listing, read)));
  if (tracker->faults) {
    listing.first_url = fixed_url(with_query(issues, {{"status_id", "open"}, {"sort", "id"}}));
    const ItemLookup lookup = [issues](Api& api, const std::string& id) {
      return find_issue(api, issues, id);
    };
    source.feeds.push_back(judged_feed(tracker, reading_open(listing, read, lookup), "open"));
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
  source.feeds.push_back(settings_check_feed(tracker));
}

}  // namespace regroup::redmine
