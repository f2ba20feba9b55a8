#include "connectors/sources/jira/jql_filter.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>
#include <vector>

#include "connectors/base/text.hpp"

namespace regroup::jira {
namespace {

// Only Jira can judge JQL. In the list's own query it would hide an issue that stops matching.
struct JqlFilter final : Feed {
  Site site;
  std::string jql;
  const ItemClassifier* judge = nullptr;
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

  // Jira Cloud answers a misspelt field or a renamed value with no issues, as it does after the
  // last fix. Its parser tells them apart.
  void refuse_wrong_condition(Api& api) const {
    const std::string query = site.within_project("(" + jql + ")");
    std::vector<JsonView> verdicts;
    try {
      verdicts =
          api.post(site.api() + "/jql/parse?validation=strict", {{"queries", Json::array({query})}})
              .json["queries"]
              .items();
    } catch (const PollFailure& failure) {
      if (failure.status < 400 || failure.status == 429 || failure.status >= 500) throw;
    }
    const bool wrong = verdicts.empty()
                           ? api.get(site.search(query, "updated")).list("issues").empty()
                           : !verdicts.front()["errors"].items().empty();
    if (!wrong) return;
    throw PollFailure(fmt::format(
        "faults.jql matches no issue of the project{}; check its fields and values in Jira's own "
        "search",
        verdicts.empty() ? "" : " (" + join(verdicts.front()["errors"].texts(), " ") + ")"));
  }

  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const override {
    const bool more = feed->read(api, request, state, page);
    std::vector<std::string> ids;
    for (const Event& event : page.events) {
      if (event.kind == EventKind::fault && parse_integer(event.id)) ids.push_back(event.id);
    }
    const std::set<std::string> matching = found_among(api, ids, " AND (" + jql + ")");
    std::erase_if(ids, [&](const std::string& id) { return matching.contains(id); });
    // An issue is excluded only if the search finds it without the condition.
    if (found_among(api, ids, "").size() < ids.size())
      throw PollFailure("Jira's search is lagging behind its issues, and will be asked again");
    if (site.cloud && matching.empty() && !ids.empty()) refuse_wrong_condition(api);
    std::erase_if(page.events, [&](const Event& event) {
      if (event.kind != EventKind::fault || matching.contains(event.id)) return false;
      // A condition such as "resolution = Unresolved" ends with the fix, which is still one.
      if (event.closed_at) return !judge->held_open(event.id);
      page.retractions.push_back({EventKind::fault, event.id, *event.changed_at});
      return true;
    });
    return more;
  }
};

}  // namespace

std::shared_ptr<const Feed> jql_filter(const Site& site, const std::string& jql,
                                       const ItemClassifier& judge,
                                       std::shared_ptr<const Feed> feed) {
  if (jql.empty()) return feed;
  auto filter = std::make_shared<JqlFilter>();
  filter->site = site;
  filter->jql = jql;
  filter->judge = &judge;
  filter->feed = std::move(feed);
  return filter;
}

}  // namespace regroup::jira
