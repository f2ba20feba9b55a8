#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/tracker_driver.hpp"

namespace regroup::linear {
namespace {

constexpr const char* issues_query = R"(query($filter: IssueFilter, $after: String) {
  issues(filter: $filter, first: 50, after: $after, orderBy: updatedAt, includeArchived: true) {
    nodes { id identifier title url priority createdAt updatedAt completedAt canceledAt archivedAt
      trashed state { id name type } labels(first: 50) { nodes { id name } } creator { name app }
      botActor { name } assignee { name } projectMilestone { id name } }
    pageInfo { hasNextPage endCursor } } })";
constexpr const char* labels_query = R"(query($filter: IssueLabelFilter) {
  issueLabels(filter: $filter, includeArchived: true) { nodes { id name } } })";
constexpr const char* issue_nodes = "data/issues/nodes";

std::vector<std::string> closed_types() { return {"completed", "canceled", "duplicate"}; }

// GraphQL reports errors in the body, with a status of 200 or 400, and even beside some data.
int true_status(const HttpResponse& response) {
  if (response.body.find("\"errors\"") == std::string::npos) return response.status;
  int status = response.status;
  for (const JsonView& error :
       JsonView::parse(response.body).value_or(JsonView{})["errors"].items()) {
    const std::string kind =
        lowercase(error["extensions"]["code"].text() + error["extensions"]["type"].text());
    if (kind.find("ratelimited") != std::string::npos) return 429;
    if (kind.find("authentication") != std::string::npos) return 401;
    if (kind.find("forbidden") != std::string::npos) return 403;
    const bool ours = error["extensions"]["userError"].is_true() ||
                      kind.find("graphql") != std::string::npos ||
                      kind.find("input") != std::string::npos;
    if (status == 200) status = ours ? 400 : 500;
  }
  return status;
}

std::string next_page(Api& /*api*/, const Reply& reply) {
  const JsonView paging = reply.json["data"]["issues"]["pageInfo"];
  return paging["hasNextPage"].is_true()
             ? replace_query_value(reply.url, "after", paging["endCursor"].text())
             : "";
}

// Only the workspace's name is taken from the server.
std::string link_to(const JsonView& issue) {
  const auto path = split(Url::parse(issue["url"].text()).value_or(Url{}).path, '/');
  const bool names_workspace = path.size() > 2 && path[1] == "issue";
  return fmt::format("https://linear.app/{}issue/{}",
                     names_workspace ? url_encode(path[0]) + "/" : "",
                     url_encode(issue["identifier"].text()));
}

std::string priority_of(const JsonView& issue) {
  constexpr std::array names{"", "Urgent", "High", "Medium", "Low"};
  const double rank = issue["priority"].number().value_or(0);
  return rank >= 0 && rank < names.size() ? names.at(static_cast<std::size_t>(rank)) : "";
}

Item translate_issue(const JsonView& issue) {
  const Instant changed = required_time(issue, "updatedAt");
  Event event{.id = issue["id"].text(),
              .at = required_time(issue, "createdAt"),
              .title = issue["title"].text(),
              .label = issue["identifier"].text(),
              .link = link_to(issue),
              .changed_at = changed,
              .priority = priority_of(issue),
              .assignee = issue["assignee"]["name"].text()};
  const std::string type = issue["state"]["type"].text();
  if (is_one_of(type, closed_types()))
    event.close(issue[type == "completed" ? "completedAt" : "canceledAt"].time());
  if (issue["trashed"].is_true()) return {Item::Kind::trashed_issue, std::move(event)};
  if (issue["archivedAt"].present() && !event.closed_at)
    return {Item::Kind::removed_issue, std::move(event)};
  // An issue that an integration filed has no creator.
  const bool by_integration = !issue["creator"].present() && issue["botActor"].present();
  Traits traits{.author = issue[by_integration ? "botActor" : "creator"]["name"].text(),
                .by_bot = by_integration || issue["creator"]["app"].is_true()};
  traits.add(AttributeKind::label, issue["labels"]["nodes"]);
  traits.add(AttributeKind::milestone, issue["projectMilestone"]);
  traits.add(AttributeKind::reason, issue["state"]);
  traits.reasons.push_back(type);
  return {Item::Kind::issue, std::move(event), std::move(traits)};
}

class Linear final : public Tracker {
 public:
  Linear(std::string endpoint, std::string team)
      : endpoint_(std::move(endpoint)), team_(std::move(team)) {}

  ItemPage changed(Pager& pager) const override {
    const auto changed_since = [](Api& /*api*/, Instant since) {
      return with_query("issues", {{"since", format_time(since)}});
    };
    return read_issues(pager, {.first_url = changed_since, .changed = time_in("updatedAt")});
  }

  ItemPage open(Pager& pager) const override {
    return read_issues(pager, {.first_url = fixed_url("issues?open=true")});
  }

  std::optional<Item> find(Api& api, const std::string& id) const override {
    for (const JsonView& issue :
         ask_for(api, with_query("issues", {{"id", id}})).list(issue_nodes)) {
      if (issue["id"].text() == id) return translate_issue(issue);
    }
    return std::nullopt;
  }

  // A wrong key, or a team that the token cannot see, would look like a team without issues.
  JsonView project(Api& api) const override {
    const std::string query =
        fmt::format(R"({{teams(filter:{{key:{{eq:"{}"}}}}){{nodes{{id}}}}}})", team_);
    const auto teams = api.post(endpoint_, {{"query", query}}).list("data/teams/nodes");
    if (!teams.empty()) return teams.front();
    throw PollFailure(fmt::format(
        "no team has the key {}, or the token cannot see it; write what its issues' ids begin with "
        "under team",
        team_));
  }

  Presence find_attribute(Api& api, const Attribute& attribute,
                          const std::string& /*example_id*/) const override try {
    if (attribute.kind != AttributeKind::label || attribute.id.empty()) return Presence::unknown;
    Json body{{"query", labels_query}};
    Json& either = body["variables"]["filter"]["or"];
    either[0]["id"]["eq"] = attribute.id;
    either[1]["name"]["eqIgnoreCase"] = attribute.name;
    return presence_in(api.post(endpoint_, body).json["data"]["issueLabels"]["nodes"], attribute);
  } catch (const PollFailure& failure) {
    if (!failure.is_refusal()) throw;
    return Presence::unknown;
  }

 private:
  ItemPage read_issues(Pager& pager, Listing listing) const {
    listing.items_key = issue_nodes;
    listing.next_url = next_page;
    listing.verify = [this](Api& api) { project(api); };
    listing.fetch = [this](Api& api, const std::string& page) { return ask_for(api, page); };
    return pager.read(listing, translate_issue);
  }

  // `page` is an address that is never requested. Its query says which issues are meant.
  [[nodiscard]] Reply ask_for(Api& api, const std::string& page) const {
    const auto asked = [&](const char* name) { return query_value(page, name); };
    Json variables;
    Json& filter = variables["filter"];
    filter["team"]["key"]["eq"] = team_;
    if (!asked("since").empty()) filter["updatedAt"]["gte"] = asked("since");
    if (!asked("open").empty()) filter["state"]["type"]["nin"] = closed_types();
    if (!asked("id").empty()) filter["id"]["in"] = Json::array({asked("id")});
    if (!asked("after").empty()) variables["after"] = asked("after");
    Reply reply = api.post(endpoint_, {{"query", issues_query}, {"variables", variables}});
    reply.url = page;
    return reply;
  }

  std::string endpoint_;
  std::string team_;
};

std::string read_team_key(const Settings& place) {
  std::string key = *place.text();
  if (!std::all_of(key.begin(), key.end(), [](unsigned char c) { return std::isalnum(c); }))
    place.fail_value("is no team's key; write what its issues' ids begin with, such as ENG");
  std::transform(key.begin(), key.end(), key.begin(),
                 [](unsigned char c) { return std::toupper(c); });
  return key;
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "https://api.linear.app/graphql");
  Server& server = source.server;
  if (server.url.starts_with("https://linear.app") || server.url == "https://api.linear.app")
    settings["url"].fail(
        "must be the API's address, https://api.linear.app/graphql; or leave it out");
  authorize_by_header(server, token, "Authorization",
                      token.first.starts_with("lin_oauth_") ? "Bearer " : "");
  const std::string team = read_team_key(settings.required("team", "ENG"));
  server.true_status = true_status;
  server.subject = "the team " + team;
  source.origin = server.url + " " + team;

  const auto faults = select_faults(settings, source, {"issues"});
  if (faults && faults->options["types"])
    faults->options["types"].fail("are not in Linear; write labels");
  const auto releases = select_releases(settings, source, {"issues"});
  add_tracker(std::make_shared<Linear>(server.url, team),
              read_tracker_settings(settings, faults, releases, ItemFilter::Style::labelled),
              source);
}

}  // namespace regroup::linear
