// Jira Cloud and Data Center.
#include <fmt/format.h>

#include <utility>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/jira/jql_filter.hpp"
#include "connectors/sources/jira/site.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/narrowing.hpp"
#include "connectors/sources/trackers/tracker_driver.hpp"

namespace regroup::jira {
namespace {

void check_login(const HttpResponse& response) {
  const std::string reason = response.header("x-seraph-loginreason");
  if (!response.header("x-authentication-denied-reason").empty()) {
    throw PollFailure("Jira has blocked the login; sign in once in a browser, and check the token",
                      PollFailure::Kind::forbidden, std::chrono::hours{1});
  }
  if (reason.find("FAILED") != std::string::npos || reason.find("DENIED") != std::string::npos) {
    throw PollFailure(
        "Jira refuses the login: the token is wrong or expired, or Jira Cloud lacks its owner's "
        "e-mail in user",
        PollFailure::Kind::unauthorized);
  }
}

class Jira final : public Tracker {
 public:
  Jira(Site site, std::string jql) : site_(std::move(site)), jql_(std::move(jql)) {}

  ItemPage changed(Pager& pager) const override {
    // The time is in milliseconds, since Jira would read a date in the account's own time zone.
    const auto changed_since = [&](Api& api, Instant since) {
      return site_.search(
          api, site_.within_project(fmt::format("{}updated >= {} ORDER BY updated ASC",
                                                pager.narrowing, unix_seconds(since) * 1000)));
    };
    return read_issues(
        pager, {.order = Listing::Order::oldest_change_first,
                .first_url = changed_since,
                .changed = [](const JsonView& issue) { return issue["fields"]["updated"].time(); },
                .next_url = next_page,
                .overlap = std::chrono::minutes{15}});
  }

  ItemPage open(Pager& pager) const override {
    const auto open_after = [&](Api& api, const std::string& key) {
      return site_.search(api, site_.within_project(fmt::format(
                                   "{}statusCategory != Done {}ORDER BY key ASC", pager.narrowing,
                                   key.empty() ? "" : "AND key > " + dump_json(key) + " ")));
    };
    // Data Center fails beyond 10,000 results, so a long list goes on from its last key.
    const auto next_url = [&](Api& api, const Reply& reply) {
      const std::string next = next_page(api, reply);
      return parse_integer(query_value(next, "startAt")) >= 1000
                 ? open_after(api, reply.list("issues").back()["key"].text())
                 : next;
    };
    return read_issues(pager,
                       {.first_url = fixed_url(open_after(pager.api, "")), .next_url = next_url});
  }

  std::vector<std::string> narrowings(Api& api, const ItemFilter& faults) const override {
    const std::vector<std::string> ids = wanted_type_ids(project(api)["issueTypes"], faults);
    return {ids.empty() ? "" : fmt::format("issuetype in ({}) AND ", join(ids, ", "))};
  }

  std::optional<Item> find(Api& api, const std::string& id) const override {
    const std::optional<JsonView> issue = api.find_json(
        with_query(site_.api_root(api) + "/issue/" + url_encode(id),
                   {{"fields", std::string(issue_fields) + ",project,archiveddate"}}));
    // An archived issue can still be fetched, but nobody can close it.
    if (!issue || (*issue)["fields"]["archiveddate"].present()) return std::nullopt;
    const JsonView owner = (*issue)["fields"]["project"];
    // The project may have a new key. Its old key still leads to it, so the ids are compared too.
    const bool moved =
        owner.present() &&
        !is_one_of(site_.project,
                   std::vector{owner["key"].text(), owner["id"].text(), owner["name"].text()}) &&
        api.get(site_.project_url(api)).json["id"].text() != owner["id"].text();
    return moved ? std::nullopt : std::optional(translate_issue(*issue));
  }

  // Cloud and Data Center both have the project and the priorities in version 2 of the API.
  JsonView project(Api& api) const override {
    return api.json_if_allowed(site_.url + "/rest/api/2/project/" + url_encode(site_.project));
  }

  Presence find_attribute(Api& api, const Attribute& attribute,
                          const std::string& /*example_id*/) const override {
    using enum AttributeKind;
    if (attribute.kind == label) return Presence::unknown;
    if (attribute.kind == priority)
      return presence_in(api.json_if_allowed(site_.url + "/rest/api/2/priority"), attribute);
    const char* list = attribute.kind == type        ? "issueTypes"
                       : attribute.kind == component ? "components"
                                                     : "versions";
    return presence_in(project(api)[list], attribute);
  }

  ItemPage releases(Pager& pager) const override {
    ItemPage page;
    for (const JsonView& version :
         pager.api.get(site_.project_url(pager.api) + "/versions").list()) {
      if (!version["released"].is_true()) continue;
      const std::optional<Instant> at = version["releaseDate"].time();
      page.items.push_back({at ? Item::Kind::version : Item::Kind::undated_version,
                            {.id = "version-" + version["id"].text(),
                             .at = at.value_or(Instant{}),
                             .label = version["name"].text()}});
    }
    pager.position = {{"listed", true}};
    return page;
  }

  Listing milestones(Api& api) const override {
    return {.first_url = fixed_url(site_.project_url(api) + "/versions")};
  }

  std::optional<long long> size_of(Api& api, const JsonView& version) const override {
    const std::string jql = site_.within_project(
        "fixVersion = " + std::to_string(parse_integer(version["id"].text()).value_or(0)));
    if (!is_cloud(api)) return api.get(site_.search(api, jql, "updated")).json["total"].integer();
    return api.post(site_.api_root(api) + "/search/approximate-count", {{"jql", jql}})
        .json["count"]
        .integer();
  }

  std::set<std::string> excluded(Api& api, const std::vector<std::string>& ids) const override {
    return jql_.empty() ? std::set<std::string>{} : excluded_by_jql(api, site_, jql_, ids);
  }

 private:
  ItemPage read_issues(Pager& pager, Listing listing) const {
    listing.items_key = "issues";
    listing.verify = [this](Api& api) {
      if (site_.has_token) api.get(site_.api_root(api) + "/myself");
      api.get(site_.project_url(api));
    };
    return pager.read(listing, [this](const JsonView& issue) { return translate_issue(issue); });
  }

  [[nodiscard]] Item translate_issue(const JsonView& issue) const {
    const JsonView fields = issue["fields"];
    Event event{.id = issue["id"].text(),
                .at = required_time(fields, "created"),
                .title = fields["summary"].text(),
                .label = issue["key"].text(),
                .link = site_.web + "/browse/" + url_encode(issue["key"].text()),
                .changed_at = required_time(fields, "updated"),
                .assignee = fields["assignee"]["displayName"].text()};
    if (fields["status"]["statusCategory"]["key"].text() == "done") {
      const std::optional<Instant> done = fields["statuscategorychangedate"].time();
      event.close(done ? done : fields["resolutiondate"].time());
    }
    Traits traits{.author = fields["reporter"]["displayName"].text(),
                  .by_bot = fields["reporter"]["accountType"].text() == "app"};
    traits.add(AttributeKind::label, fields["labels"]);
    traits.add_with_ids(AttributeKind::type, fields["issuetype"]);
    traits.add_with_ids(AttributeKind::component, fields["components"]);
    traits.add_with_ids(AttributeKind::priority, fields["priority"]);
    traits.add_with_ids(AttributeKind::milestone, fields["fixVersions"]);
    traits.add_with_ids(AttributeKind::reason, fields["resolution"]);
    // Some workflows give the reason as a status, such as Cancelled. The prefix keeps the ids of
    // statuses apart from those of resolutions.
    const JsonView status = fields["status"];
    traits.add({AttributeKind::reason, "status " + status["id"].text(), status["name"].text()});
    traits.reasons.push_back(status["untranslatedName"].text());
    return {Item::Kind::issue, std::move(event), std::move(traits)};
  }

  Site site_;
  std::string jql_;
};

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "");
  Server& server = source.server;
  authorize_as_user(settings, token, server);
  server.inspect = check_login;
  const Site site{server.url,
                  settings["web_url"] ? read_public_url(settings["web_url"]) : server.url,
                  *settings.required("project", "PAY").text(), !token.first.empty()};
  server.subject = "the project " + site.project;
  source.origin = server.url + " " + lowercase(site.project);
  server.identify = [url = site.url](Api& api) {
    const Reply about = api.get(url + "/rest/api/2/serverInfo");
    return about.json["deploymentType"].text() == "Cloud" ? "cloud" : "data_center";
  };

  const auto faults = select_faults(settings, source, {"issues"});
  const auto releases = select_releases(settings, source, {"issues", "versions"});
  const std::string jql = faults ? faults->options["jql"].text().value_or("") : "";
  if (lowercase(jql).find("order by") != std::string::npos)
    faults->options["jql"].fail("must be a condition only; remove ORDER BY");
  add_tracker(std::make_shared<Jira>(site, jql),
              read_tracker_settings(settings, faults, releases, ItemFilter::Style::typed, "Story"),
              source);
}

}  // namespace regroup::jira
