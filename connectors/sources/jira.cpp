// Jira Cloud and Data Center.
#include <fmt/format.h>

#include <set>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/polling/chosen_feed.hpp"
#include "connectors/sources/polling/filters.hpp"
#include "connectors/sources/polling/milestone.hpp"
#include "connectors/sources/polling/reconciliation.hpp"

namespace regroup::jira {
namespace {

constexpr std::string_view issue_fields =
    "summary,issuetype,status,resolutiondate,statuscategorychangedate,created,updated,labels,"
    "components,priority,fixVersions,reporter";

struct Site {
  std::string url;
  std::string web;
  std::string project;
  bool cloud = false;
  bool has_token = false;

  [[nodiscard]] std::string api() const { return url + (cloud ? "/rest/api/3" : "/rest/api/2"); }
  [[nodiscard]] std::string project_url() const {
    return api() + "/project/" + url_encode(project);
  }
  [[nodiscard]] std::string within_project(const std::string& jql) const {
    return fmt::format("project = {} AND {}", dump_json(project), jql);
  }
  [[nodiscard]] std::string search(const std::string& jql,
                                   std::string_view fields = issue_fields) const {
    return with_query(api() + (cloud ? "/search/jql" : "/search"),
                      {{"jql", jql}, {"fields", std::string(fields)}, {"maxResults", "100"}});
  }
  [[nodiscard]] std::string next_page(const Reply& reply) const {
    if (!cloud) return next_by_offset(reply, "issues", "startAt", reply.json["total"].integer());
    const std::string token = reply.json["nextPageToken"].text();
    return token.empty() ? "" : replace_query_value(reply.url, "nextPageToken", token);
  }
};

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

std::vector<std::string> names_and_ids(const JsonView& values) {
  std::vector<std::string> all;
  for (const JsonView& value : values.is_list() ? values.items() : std::vector{values})
    all.insert(all.end(),
               {value["name"].text(), value["untranslatedName"].text(), value["id"].text()});
  return all;
}

struct IssueReader {
  std::string web;
  std::optional<ItemFilter> faults;
  std::optional<ItemFilter> releases;

  void operator()(const JsonView& issue, Page& page) const {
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
    const Traits traits{.labels = fields["labels"].texts(),
                        .types = names_and_ids(fields["issuetype"]),
                        .components = names_and_ids(fields["components"]),
                        .priorities = names_and_ids(fields["priority"]),
                        .milestones = names_and_ids(fields["fixVersions"]),
                        .author = fields["reporter"]["displayName"].text(),
                        .by_bot = fields["reporter"]["accountType"].text() == "app"};
    if (releases && event.closed_at && releases->passes(traits))
      page.events.push_back(release_on_closing(event));
    if (faults) judge_fault(*faults, traits, std::move(event), page);
  }
};

// Only Jira can judge JQL. In the list's own query it would hide an issue that stops matching.
struct JqlFilter final : Feed {
  Site site;
  std::string jql;
  std::shared_ptr<const Feed> feed;

  std::set<std::string> found_among(Api& api, const std::vector<std::string>& ids,
                                    const std::string& condition) const {
    std::set<std::string> found;
    std::string url =
        ids.empty()
            ? ""
            : site.search(fmt::format("id in ({}){}", join(ids, ","), condition), "updated");
    for (std::size_t pages = 0; !url.empty(); ++pages) {
      if (pages > ids.size()) throw PollFailure(pages_in_a_circle);
      const Reply reply = api.get(url);
      for (const JsonView& issue : reply.list("issues")) found.insert(issue["id"].text());
      url = site.next_page(reply);
    }
    return found;
  }

  // Jira Cloud answers a misspelt field with no issues, so an issue is excluded only if the search
  // finds it without the condition, and the condition holds for something in the project.
  void confirm_exclusions(Api& api, const std::vector<std::string>& excluded,
                          bool any_matched) const {
    if (found_among(api, excluded, "").size() < excluded.size())
      throw PollFailure("Jira's search is lagging behind its issues, and will be asked again");
    if (site.cloud && !any_matched && !excluded.empty() &&
        api.get(site.search(site.within_project("(" + jql + ")"), "updated"))
            .list("issues")
            .empty()) {
      throw PollFailure(
          "faults.jql matches no issue of the project; check its fields and values in Jira's own "
          "search");
    }
  }

  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const override {
    const bool more = feed->read(api, request, state, page);
    std::vector<std::string> ids;
    for (const Event& event : page.events) {
      if (event.kind == EventKind::fault && parse_integer(event.id)) ids.push_back(event.id);
    }
    const std::set<std::string> matching = found_among(api, ids, " AND (" + jql + ")");
    std::erase_if(ids, [&](const std::string& id) { return matching.contains(id); });
    confirm_exclusions(api, ids, !matching.empty());
    std::erase_if(page.events, [&](const Event& event) {
      const bool excluded = event.kind == EventKind::fault && !matching.contains(event.id);
      if (excluded) page.retractions.push_back({EventKind::fault, event.id, *event.changed_at});
      return excluded;
    });
    return more;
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

std::optional<JsonView> find_issue(Api& api, const Site& site, const std::string& id) {
  const auto issue =
      api.find_json(with_query(site.api() + "/issue/" + url_encode(id),
                               {{"fields", std::string(issue_fields) + ",project"}}));
  const JsonView home = issue ? (*issue)["fields"]["project"] : JsonView{};
  const bool moved =
      home.present() && !is_one_of(site.project, std::vector{home["key"].text(), home["id"].text(),
                                                             home["name"].text()});
  return moved ? std::nullopt : issue;
}

long long size_of_version(Api& api, const Site& site, const JsonView& version) {
  const std::string jql = site.within_project(
      "fixVersion = " + std::to_string(parse_integer(version["id"].text()).value_or(0)));
  if (site.cloud)
    return required_count(
        api.post(site.api() + "/search/approximate-count", {{"jql", jql}}).json["count"].integer());
  return required_count(api.get(site.search(jql, "updated")).json["total"].integer());
}

void read_version(const JsonView& version, Page& page) {
  const std::string id = "version-" + version["id"].text();
  if (const std::optional<Instant> at = version["releaseDate"].time();
      at && version["released"].is_true()) {
    page.events.push_back(
        {.kind = EventKind::release, .id = id, .at = *at, .label = version["name"].text()});
  }
}

std::vector<std::shared_ptr<const Feed>> feeds_for(const Site& site, const IssueReader& read,
                                                   const std::string& jql, bool versions,
                                                   const std::string& milestone) {
  std::vector<std::shared_ptr<const Feed>> feeds;
  const auto add_issue_feed = [&](std::shared_ptr<const Feed> feed) {
    auto filter = std::make_shared<JqlFilter>();
    filter->site = site;
    filter->jql = jql;
    filter->feed = feed;
    feeds.push_back(jql.empty() ? std::move(feed) : std::move(filter));
  };
  Listing listing = search_listing(site);
  if (read.faults || read.releases) add_issue_feed(list_feed(listing, read));
  if (read.faults) {
    listing.first_url =
        fixed_url(site.search(site.within_project("statusCategory != Done ORDER BY created ASC")));
    add_issue_feed(reconciliation_feed(listing, read, [site](Api& api, const std::string& id) {
      return find_issue(api, site, id);
    }));
  }
  const Listing all_versions{.first_url = fixed_url(site.project_url() + "/versions")};
  if (versions) feeds.push_back(list_feed(all_versions, read_version));
  if (!milestone.empty())
    feeds.push_back(milestone_feed(
        milestone, all_versions, "name",
        [site](Api& api, const JsonView& version) { return size_of_version(api, site, version); }));
  return feeds;
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "");
  Server& server = source.server;
  authorize_as_user(settings, token, server);
  server.inspect = check_login;
  Site site{server.url, settings["web_url"] ? read_public_url(settings["web_url"]) : server.url,
            *settings.required("project", "PAY").text(), false, !token.first.empty()};
  server.subject = "the project " + site.project;
  source.origin = server.url + " " + lowercase(site.project);

  IssueReader read{site.web};
  std::string jql;
  if (const auto faults = select_faults(settings, source, {"issues"})) {
    read.faults.emplace(faults->options, ItemFilter::Style::typed);
    source.wanted_names = read.faults->written_names();
    jql = faults->options["jql"].text().value_or("");
    if (lowercase(jql).find("order by") != std::string::npos)
      faults->options["jql"].fail("must be a condition only; remove ORDER BY");
  }
  const auto releases = select_releases(settings, source, {"issues", "versions"});
  if (takes(releases, "issues")) read.releases = release_issue_filter(*releases, "Story");

  const auto on_premises =
      feeds_for(site, read, jql, takes(releases, "versions"), source.milestone);
  site.cloud = true;
  const auto in_cloud = feeds_for(site, read, jql, takes(releases, "versions"), source.milestone);
  const auto is_cloud = [url = server.url](Api& api) -> std::size_t {
    return api.get(url + "/rest/api/2/serverInfo").json["deploymentType"].text() == "Cloud" ? 1 : 0;
  };
  for (std::size_t i = 0; i < in_cloud.size(); ++i)
    source.feeds.push_back(chosen_feed(is_cloud, {on_premises[i], in_cloud[i]}));
}

}  // namespace regroup::jira
