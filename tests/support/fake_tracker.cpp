#include "tests/support/fake_tracker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "tests/support/workspace.hpp"

namespace regroup {
namespace {

using Item = FakeTracker::Item;

constexpr std::size_t served_page = 5;

std::string text_after(const std::string& text, const std::string& before, const char* ends) {
  const std::size_t found = text.find(before);
  if (found == std::string::npos) return "";
  const std::string rest = text.substr(found + before.size());
  return rest.substr(0, rest.find_first_of(ends));
}

Json render_merge(const std::string& dialect, const Item& item) {
  if (dialect == "bitbucket_center")
    return {{"id", item.number},
            {"state", "MERGED"},
            {"toRef", {{"displayId", "main"}}},
            {"closedDate", unix_seconds(item.created) * 1000},
            {"updatedDate", unix_seconds(item.updated) * 1000}};
  return {{"id", item.number},
          {"state", "MERGED"},
          {"destination", {{"branch", {{"name", "main"}}}}},
          {"updated_on", item.updated}};
}

Json render_item(const std::string& dialect, const FakeTracker::Site& site, const Item& item) {
  const Json closed = item.closed ? Json(item.updated) : Json();
  const std::string title = fmt::format("Item {}", item.number);
  const bool bug = item.bug && !site.bug_name.empty();
  const Json type{{"id", bug ? 1 : 2}, {"name", bug ? site.bug_name : "Task"}};
  const char* reason = item.duplicate ? "Duplicate" : "Done";
  Json labels = Json::array({type});
  if (item.duplicate && dialect == "gitea")
    labels.push_back({{"id", 3}, {"name", "Reviewed/Duplicate"}});
  if (!item.label.empty()) labels.push_back({{"id", item.label_id}, {"name", item.label}});
  const Json priority = item.priority.empty() ? Json() : Json{{"id", 5}, {"name", item.priority}};
  const auto person = [&](const char* field) {
    return item.assignee.empty() ? Json() : Json{{field, item.assignee}};
  };
  if (dialect == "redmine")
    return {
        {"id", item.number},          {"assigned_to", person("name")},
        {"subject", title},           {"tracker", type},
        {"priority", priority},       {"status", {{"name", reason}, {"is_closed", item.closed}}},
        {"created_on", item.created}, {"updated_on", item.updated},
        {"closed_on", item.updated}};
  if (dialect == "linear") {
    const Words ranks{"", "Urgent", "High", "Medium", "Low"};
    const char* done = item.duplicate ? "duplicate" : "completed";
    return {{"id", std::to_string(item.number)},
            {"assignee", person("name")},
            {"identifier", fmt::format("APP-{}", item.number)},
            {"title", title},
            {"priority",
             1.0 * double(std::find(ranks.begin(), ranks.end(), item.priority) - ranks.begin())},
            {"labels", {{"nodes", labels}}},
            {"state", {{"type", item.closed ? done : "started"}}},
            {"createdAt", item.created},
            {"updatedAt", item.updated}};
  }
  if (dialect.starts_with("bitbucket")) return render_merge(dialect, item);
  if (dialect == "jenkins")
    return {{"number", item.number},
            {"result", "SUCCESS"},
            {"timestamp", unix_seconds(item.created) * 1000},
            {"duration", 1000}};
  if (dialect == "buildbot")
    return {{"buildid", item.number},
            {"builderid", 1},
            {"results", 0},
            {"complete_at", unix_seconds(item.created)}};
  if (dialect == "azure_devops")
    return {{"id", item.number},
            {"fields",
             {{"System.Title", title},
              {"System.WorkItemType", type["name"]},
              {"System.Reason", reason},
              {"System.AssignedTo", person("displayName")},
              {"System.Tags", item.label},
              {"Microsoft.VSTS.Common.Severity", item.priority},
              {"Microsoft.VSTS.Common.Priority", item.rank == 0 ? Json() : Json(item.rank)},
              {"System.State", item.closed ? "Shipped" : "New"},
              {"System.CreatedDate", item.created},
              {"System.ChangedDate", item.updated}}}};
  if (dialect.starts_with("jira")) {
    return {{"id", std::to_string(item.number)},
            {"key", fmt::format("APP-{}", item.number)},
            {"fields",
             {{"summary", title},
              {"issuetype", type},
              {"assignee", person("displayName")},
              {"priority", priority},
              {"labels", split(item.label, ',')},
              {"resolution", {{"name", reason}}},
              {"status", {{"statusCategory", {{"key", item.closed ? "done" : "new"}}}}},
              {"created", item.created},
              {"updated", item.updated}}}};
  }
  Json issue{{"number", item.number},
             {"iid", item.number},
             {"assignee", person(dialect == "gitlab" ? "name" : "login")},
             {"title", title},
             {"labels", labels},
             {"state_reason", item.duplicate && dialect == "github" ? Json("duplicate") : Json()},
             {"_links", {{"closed_as_duplicate_of", item.duplicate ? Json("/issues/1") : Json()}}},
             {"state", item.closed ? "closed" : "open"},
             {"created_at", item.created},
             {"updated_at", item.updated},
             {"closed_at", closed},
             {"pull_request", nullptr}};
  if (dialect == "gitlab") issue["severity"] = item.priority.empty() ? "UNKNOWN" : item.priority;
  if (dialect == "github" && !item.priority.empty()) {
    issue["issue_field_values"] =
        Json::array({{{"issue_field_name", "Effort"}, {"single_select_option", {{"name", "Low"}}}},
                     {{"issue_field_name", "Priority"}, {"single_select_option", priority}}});
  }
  return issue;
}

struct Exchange {
  const std::string& dialect;
  const HttpRequest& request;
  std::vector<Item> items;
  const FakeTracker::Site& site;

  [[nodiscard]] std::string parameter(const char* name) const {
    return query_value(request.url, name);
  }
  [[nodiscard]] bool asks(const char* piece) const {
    return request.url.find(piece) != std::string::npos;
  }
  static std::size_t number(const std::string& text) { return parse_integer(text).value_or(0); }

  void keep(std::optional<Instant> since, bool only_open, bool newest_first = false) {
    std::erase_if(items, [&](const Item& item) {
      return item.updated < since || (only_open && item.closed);
    });
    if (newest_first)
      std::reverse(items.begin(), items.end());
    else if (!only_open)
      std::stable_sort(items.begin(), items.end(),
                       [](const Item& a, const Item& b) { return a.updated < b.updated; });
  }

  [[nodiscard]] Json slice(std::size_t first, std::size_t count = served_page) const {
    Json list = Json::array();
    for (std::size_t i = first; i < std::min(items.size(), first + count); ++i)
      list.push_back(render_item(dialect, site, items[i]));
    return list;
  }

  HttpResponse single(const std::string& id) {
    std::erase_if(items, [&](const Item& item) { return std::to_string(item.number) != id; });
    return items.empty() ? answer_with("{}", 404) : answer_with(slice(0)[0].dump());
  }

  [[nodiscard]] Json about_bitbucket() const {
    if (request.url.ends_with("app")) return Json{{"id", site.id}, {"uuid", site.id}};
    if (!asks("/branches")) return nullptr;
    return Json{{"values", Json::array({{{"name", site.branch}, {"displayId", site.branch}}})}};
  }

  // Null for a request that is about the items.
  [[nodiscard]] Json about_the_site() const {
    if (dialect == "jenkins" || dialect == "buildbot") return nullptr;
    if (dialect.starts_with("bitbucket")) return about_bitbucket();
    const std::string path = request.url.substr(0, request.url.find('?'));
    Json kinds = Json::array({{{"id", 2}, {"name", "Task"}}});
    if (!site.bug_name.empty()) kinds.push_back({{"id", 1}, {"name", site.bug_name}});
    Json home{{"id", site.id}, {"default_branch", site.branch}, {"issueTypes", kinds}};
    if (request.body.find("teams(") != std::string::npos)
      return Json{{"data", {{"teams", {{"nodes", Json::array({{{"id", site.id}}})}}}}}};
    if (request.body.find("issueLabels(") != std::string::npos)
      return Json{{"data", {{"issueLabels", {{"nodes", kinds}}}}}};
    if (path.ends_with("app")) return home;
    if (path.ends_with("/app.json")) return Json{{"project", home}};
    if (path.ends_with("/labels")) return kinds;
    if (path.ends_with("/trackers.json")) return Json{{"trackers", kinds}};
    if (path.ends_with("/branches")) return Json::array({{{"name", site.branch}}});
    if (path.ends_with("/refs"))
      return Json{{"value", Json::array({{{"name", "refs/heads/" + site.branch}}})}};
    if (path.ends_with("/pullrequests")) return Json{{"value", Json::array()}};
    for (const char* empty : {"/timeline", "/pulls", "/merge_requests"}) {
      if (path.ends_with(empty)) return Json::array();
    }
    return nullptr;
  }

  HttpResponse forge() {
    if (asks("/issues/")) return single(text_after(request.url, "/issues/", "?"));
    keep(parse_time(parameter("since") + parameter("updated_after")), parameter("state") != "all",
         dialect == "gitea");
    const std::size_t page = std::max<std::size_t>(1, number(parameter("page")));
    HttpResponse response = answer_with(slice((page - 1) * served_page).dump());
    if (page * served_page < items.size())
      response.headers["link"] =
          "<" + replace_query_value(request.url, "page", std::to_string(page + 1)) +
          ">; rel=\"next\"";
    return response;
  }

  Json redmine() {
    if (!parameter("issue_id").empty()) static_cast<void>(single(parameter("issue_id")));
    keep(parse_time(text_after(parameter("updated_on"), ">=", "")),
         parameter("status_id") == "open");
    return {{"issues", slice(number(parameter("offset")))}, {"total_count", items.size()}};
  }

  Json jira() {
    if (!asks("/search")) return {{"deploymentType", dialect == "jira_cloud" ? "Cloud" : "Server"}};
    const std::string jql = parameter("jql");
    keep(from_unix_seconds(
             static_cast<long long>(number(text_after(jql, "updated >= ", " ")) / 1000)),
         jql.find("!= Done") != std::string::npos);
    const std::size_t first =
        number(parameter(dialect == "jira_cloud" ? "nextPageToken" : "startAt"));
    Json page{{"issues", slice(first)}};
    if (dialect != "jira_cloud")
      page["total"] = items.size();
    else if (first + served_page < items.size())
      page["nextPageToken"] = std::to_string(first + served_page);
    return page;
  }

  Json azure() {
    if (asks("/states"))
      return Json::parse(
          R"({"value": [{"name": "New", "category": "Proposed"}, {"name": "Shipped", "category": "Completed"}]})");
    const Json body = Json::parse(request.body);
    const std::string query = body.value("query", "");
    const std::vector<std::string> named =
        body.contains("ids") ? split(text_after(body["ids"].dump(), "[", "]"), ',')
                             : split(text_after(query, "[System.Id] IN (", ")"), ',');
    const std::optional<Instant> since = parse_time(text_after(query, "ChangedDate] >= '", "'"));
    const std::size_t after = number(text_after(query, "[System.Id] > ", " "));
    const bool or_open = query.find("IN ('New')") != std::string::npos;
    const std::set<std::string> wanted(named.begin(), named.end());
    std::erase_if(items, [&](const Item& item) {
      return (!wanted.empty() && !wanted.contains(std::to_string(item.number))) ||
             static_cast<std::size_t>(item.number) <= after ||
             (item.updated < since && !(or_open && !item.closed));
    });
    Json found = slice(0, 200);
    if (request.body.find("Common.Severity") == std::string::npos) {
      for (Json& item : found) item["fields"].erase("Microsoft.VSTS.Common.Severity");
    }
    return {{query.empty() ? "value" : "workItems", found}};
  }

  void put_newest_change_first() {
    std::stable_sort(items.begin(), items.end(),
                     [](const Item& a, const Item& b) { return a.updated > b.updated; });
  }

  Json linear() {
    const JsonView variables = (*JsonView::parse(request.body))["variables"];
    const JsonView filter = variables["filter"];
    for (const std::string& id : filter["id"]["in"].texts()) static_cast<void>(single(id));
    keep(filter["updatedAt"]["gte"].time(), filter["state"].present());
    put_newest_change_first();
    const std::size_t first = number(variables["after"].text());
    const Json paging{{"hasNextPage", first + served_page < items.size()},
                      {"endCursor", std::to_string(first + served_page)}};
    return {{"data", {{"issues", {{"nodes", slice(first)}, {"pageInfo", paging}}}}}};
  }

  Json bitbucket() {
    keep(parse_time(text_after(parameter("q"), "updated_on>=", "")), false);
    put_newest_change_first();
    const std::size_t first = number(parameter("start"));
    Json page{{"values", slice(first, 50)}};
    const bool last = first + 50 >= items.size();
    if (dialect == "bitbucket_center") page["isLastPage"] = last;
    if (last) return page;
    if (dialect == "bitbucket_center")
      page["nextPageStart"] = first + 50;
    else
      page["next"] = replace_query_value(request.url, "start", std::to_string(first + 50));
    return page;
  }

  Json builds() {
    keep(from_unix_seconds(static_cast<long long>(number(parameter("complete_at__ge")))), false,
         dialect == "jenkins");
    if (dialect == "buildbot")
      return {{"builds", slice(number(parameter("offset")), number(parameter("limit")))}};
    return asks("allBuilds")
               ? Json{{"allBuilds", slice(number(text_after(parameter("tree"), "{", ",")), 100)}}
               : Json::object();
  }
};

}  // namespace

const std::vector<std::string>& FakeTracker::dialects() {
  static const Words all{"github",      "gitea",    "gitlab",          "jira_cloud",
                         "jira_center", "redmine",  "azure_devops",    "linear",
                         "jenkins",     "buildbot", "bitbucket_cloud", "bitbucket_center"};
  return all;
}

Words FakeTracker::issue_dialects() {
  Words some = dialects();
  std::erase_if(some,
                [](const std::string& dialect) { return FakeTracker(dialect).serves_releases(); });
  return some;
}

std::string FakeTracker::settings(const std::string& faults) const {
  const bool bitbucket = dialect_.starts_with("bitbucket");
  const std::string place = dialect_ == "bitbucket_center" ? "flavor: data_center, repo: acme/app, "
                            : dialect_.starts_with("git") || bitbucket ? "repo: acme/app, "
                            : dialect_ == "jenkins"                    ? "job: app, user: me, "
                            : dialect_ == "buildbot"                   ? ""
                            : dialect_ == "linear"                     ? "team: APP, "
                                                                       : "project: app, ";
  return fmt::format("{{type: {}, name: tracker, url: 'http://tracker.test{}', token: {}, {}{}}}",
                     dialect_ == "azure_devops" ? dialect_ : split(dialect_, '_').front(),
                     dialect_ == "linear" ? "/graphql" : "", token, place,
                     bitbucket           ? "branch: main, releases: merges"
                     : serves_releases() ? "releases: builds"
                                         : "faults: " + faults);
}

void FakeTracker::add(int count, Instant last) {
  while (count-- > 0)
    items.push_back(
        {++numbered_, last - std::chrono::minutes{count}, last - std::chrono::minutes{count}});
}

HttpResponse FakeTracker::answer(const HttpRequest& request) const {
  Exchange exchange{dialect_, request, items, site};
  if (const Json about = exchange.about_the_site(); !about.is_null())
    return answer_with(about.dump());
  if (exchange.asks("/branches/") ||
      (exchange.asks("/workitemtypes/Bug/") && site.bug_name != "Bug"))
    return answer_with("{}", 404);
  for (const std::string& field : site.unknown_fields) {
    if (request.body.find(field) != std::string::npos)
      return answer_with(R"({"message": "TF51535: Cannot find field."})", 400);
  }
  if (dialect_.starts_with("git")) return exchange.forge();
  if (dialect_ == "linear") return answer_with(exchange.linear().dump());
  if (dialect_.starts_with("bitbucket")) return answer_with(exchange.bitbucket().dump());
  if (exchange.asks("/issue/")) return exchange.single(text_after(request.url, "/issue/", "?"));
  if (exchange.asks("/search") && exchange.asks("/search/jql") != (dialect_ == "jira_cloud"))
    return answer_with(R"({"errorMessages": ["This API has been removed"]})", 410);
  return answer_with((dialect_ == "redmine"          ? exchange.redmine()
                      : dialect_.starts_with("jira") ? exchange.jira()
                      : serves_releases()            ? exchange.builds()
                                                     : exchange.azure())
                         .dump());
}

}  // namespace regroup
