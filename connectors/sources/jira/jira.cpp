// Jira Cloud and Data Center.
#include <fmt/format.h>

#include <utility>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/chosen_feed.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/jira/jql_filter.hpp"
#include "connectors/sources/jira/site.hpp"
#include "connectors/sources/trackers/item_filter.hpp"
#include "connectors/sources/trackers/milestone.hpp"
#include "connectors/sources/trackers/tracker_feeds.hpp"

namespace regroup::jira {
namespace {

void check_login(const HttpResponse& response) {
  const std::string reason = response.header("x-seraph-loginreason");
  if (!response.header("x-authentication-denied-reason").empty()) {
    throw PollFailure("Jira has blocked the login; sign in once in a browser, and check the token",
                      403, std::chrono::hours{1});
  }
  if (reason.find("FAILED") != std::string::npos || reason.find("DENIED") != std::string::npos) {
    throw PollFailure(
        "Jira refuses the login: the token is wrong or expired, or Jira Cloud lacks its owner's "
        "e-mail in user",
        401);
  }
}

struct IssueReader {
  std::string web;

  void operator()(ItemClassifier& judge, const JsonView& issue, Page& page) const {
    const JsonView fields = issue["fields"];
    Event event{.id = issue["id"].text(),
                .at = required_time(fields, "created"),
                .title = fields["summary"].text(),
                .label = issue["key"].text(),
                .link = web + "/browse/" + url_encode(issue["key"].text()),
                .changed_at = required_time(fields, "updated")};
    if (fields["status"]["statusCategory"]["key"].text() == "done") {
      event.closed_at = fields["statuscategorychangedate"].time().value_or(
          fields["resolutiondate"].time().value_or(*event.changed_at));
    }
    Traits traits{.author = fields["reporter"]["displayName"].text(),
                  .by_bot = fields["reporter"]["accountType"].text() == "app"};
    traits.add(AttributeKind::label, fields["labels"]);
    traits.add_with_ids(AttributeKind::type, fields["issuetype"]);
    traits.add_with_ids(AttributeKind::component, fields["components"]);
    traits.add_with_ids(AttributeKind::priority, fields["priority"]);
    traits.add_with_ids(AttributeKind::milestone, fields["fixVersions"]);
    traits.add_with_ids(AttributeKind::reason, fields["resolution"]);
    // Some workflows say it by a status, such as Cancelled. Its ids are not those of resolutions.
    const JsonView status = fields["status"];
    traits.add({AttributeKind::reason, "status " + status["id"].text(), status["name"].text()});
    traits.reasons.push_back(status["untranslatedName"].text());
    judge.issue(std::move(traits), std::move(event), page);
  }
};

Listing search_listing(const Site& site) {
  return {.order = Listing::Order::oldest_change_first,
          // A written date would be read in the account's own time zone.
          .first_url =
              [site](Api& /*api*/, Instant since) {
                return site.search(site.within_project(
                    fmt::format("updated >= {} ORDER BY updated ASC", unix_seconds(since) * 1000)));
              },
          .items_key = "issues",
          .changed = [](const JsonView& issue) { return issue["fields"]["updated"].time(); },
          .next_url = [site](Api& /*api*/, const Reply& reply) { return site.next_page(reply); },
          .verify =
              [site](Api& api) {
                if (site.has_token) api.get(site.api() + "/myself");
                api.get(site.project_url());
              },
          .overlap = std::chrono::minutes{15}};
}

// An archived issue can still be fetched, but nobody can close it.
std::optional<JsonView> find_issue(Api& api, const Site& site, const std::string& id) {
  auto issue =
      api.find_json(with_query(site.api() + "/issue/" + url_encode(id),
                               {{"fields", std::string(issue_fields) + ",project,archiveddate"}}));
  if (!issue || (*issue)["fields"]["archiveddate"].present()) return std::nullopt;
  const JsonView home = (*issue)["fields"]["project"];
  // The project may have a new key; its old one still leads to it.
  const bool moved = home.present() &&
                     !is_one_of(site.project, std::vector{home["key"].text(), home["id"].text(),
                                                          home["name"].text()}) &&
                     api.get(site.project_url()).json["id"].text() != home["id"].text();
  if (moved) return std::nullopt;
  return issue;
}

// Cloud and Data Center both have these in version 2.
Presence find_attribute(Api& api, const Site& site, const Attribute& attribute) {
  if (attribute.kind == AttributeKind::label) return Presence::unknown;
  if (attribute.kind == AttributeKind::priority)
    return presence_in(json_if_allowed(api, site.api() + "/priority"), attribute);
  const char* list = attribute.kind == AttributeKind::type        ? "issueTypes"
                     : attribute.kind == AttributeKind::component ? "components"
                                                                  : "versions";
  return presence_in(json_if_allowed(api, site.project_url())[list], attribute);
}

long long size_of_version(Api& api, const Site& site, const JsonView& version) {
  const std::string jql = site.within_project(
      "fixVersion = " + std::to_string(parse_integer(version["id"].text()).value_or(0)));
  if (site.cloud)
    return required_count(
        api.post(site.api() + "/search/approximate-count", {{"jql", jql}}).json["count"].integer());
  return required_count(api.get(site.search(jql, "updated")).json["total"].integer());
}

JudgedReading reading_versions(const Site& site) {
  struct Versions final : Feed {
    std::string url;
    ItemClassifier* judge = nullptr;

    bool read(Api& api, const PollRequest& /*request*/, Json& state, Page& page) const override {
      for (const JsonView& version : api.get(url).list()) {
        if (!version["released"].is_true()) continue;
        const std::optional<Instant> at = version["releaseDate"].time();
        Event release{.kind = EventKind::release,
                      .id = "version-" + version["id"].text(),
                      .at = at.value_or(Instant{}),
                      .label = version["name"].text()};
        if (at) {
          judge->named_release(std::move(release), page);
        } else {
          judge->undated_release(std::move(release), !state.contains("listed"), page);
        }
      }
      state = {{"listed", true}};
      return false;
    }
  };
  return [url = site.project_url() + "/versions"](ItemClassifier& judge) {
    auto feed = std::make_shared<Versions>();
    feed->url = url;
    feed->judge = &judge;
    return feed;
  };
}

JudgedReading filtered(const Site& site, const std::string& jql, const JudgedReading& reading) {
  return [=](ItemClassifier& judge) { return jql_filter(site, jql, judge, reading(judge)); };
}

JudgedReading reading_changed_issues(const Site& site, const std::string& jql) {
  return filtered(site, jql, reading_changes(search_listing(site), IssueReader{site.web}));
}

JudgedReading reading_open_issues(const Site& site, const std::string& jql) {
  Listing listing = search_listing(site);
  listing.first_url =
      fixed_url(site.search(site.within_project("statusCategory != Done ORDER BY created ASC")));
  const ItemLookup lookup = [site](Api& api, const std::string& id) {
    return find_issue(api, site, id);
  };
  return filtered(site, jql, reading_open(listing, IssueReader{site.web}, lookup));
}

std::shared_ptr<const Feed> version_size_feed(const Site& site, const std::string& name) {
  return milestone_feed(
      name, {.first_url = fixed_url(site.project_url() + "/versions")}, "name",
      [site](Api& api, const JsonView& version) { return size_of_version(api, site, version); });
}

void add_feeds(const Site& site, const SharedTracker& tracker, const std::string& jql,
               bool versions, Source& source) {
  Site cloud = site;
  cloud.cloud = true;
  const auto is_cloud = [url = site.url](Api& api) -> std::size_t {
    return api.get(url + "/rest/api/2/serverInfo").json["deploymentType"].text() == "Cloud" ? 1 : 0;
  };
  const auto add = [&](const JudgedReading& on_premises, const JudgedReading& in_cloud,
                       const char* list_name) {
    const auto either = [=](ItemClassifier& judge) {
      return chosen_feed(is_cloud, {on_premises(judge), in_cloud(judge)});
    };
    source.feeds.push_back(judged_feed(tracker, either, list_name));
  };
  if (tracker->faults || tracker->releases)
    add(reading_changed_issues(site, jql), reading_changed_issues(cloud, jql), "");
  if (tracker->faults) add(reading_open_issues(site, jql), reading_open_issues(cloud, jql), "open");
  if (versions) add(reading_versions(site), reading_versions(cloud), "");
  if (!source.milestone.empty()) {
    source.feeds.push_back(chosen_feed(is_cloud, {version_size_feed(site, source.milestone),
                                                  version_size_feed(cloud, source.milestone)}));
  }
  source.feeds.push_back(settings_check_feed(tracker));
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "");
  Server& server = source.server;
  authorize_as_user(settings, token, server);
  server.inspect = check_login;
  const Site site{server.url,
                  settings["web_url"] ? read_public_url(settings["web_url"]) : server.url,
                  *settings.required("project", "PAY").text(), false, !token.first.empty()};
  server.subject = "the project " + site.project;
  source.origin = server.url + " " + lowercase(site.project);

  const auto tracker = std::make_shared<Tracker>();
  tracker->reasons = ClosingReasons(settings);
  tracker->home = [site](Api& api) { return json_if_allowed(api, site.project_url()); };
  tracker->find_attribute = [site](Api& api, const Attribute& attribute,
                                   const std::string& /*example_id*/) {
    return find_attribute(api, site, attribute);
  };
  std::string jql;
  if (const auto faults = select_faults(settings, source, {"issues"})) {
    tracker->faults.emplace(faults->options, ItemFilter::Style::typed);
    source.wanted_names = tracker->faults->written_names();
    jql = faults->options["jql"].text().value_or("");
    if (lowercase(jql).find("order by") != std::string::npos)
      faults->options["jql"].fail("must be a condition only; remove ORDER BY");
  }
  const auto releases = select_releases(settings, source, {"issues", "versions"});
  if (takes(releases, "issues")) tracker->releases = release_issue_filter(*releases, "Story");
  add_feeds(site, tracker, jql, takes(releases, "versions"), source);
}

}  // namespace regroup::jira
