#include "connectors/sources/jira/jql_filter.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"

namespace regroup::jira {
namespace {

std::set<std::string> found_among(Api& api, const Site& site, const std::vector<std::string>& ids,
                                  const std::string& condition) {
  std::set<std::string> found;
  std::string url =
      ids.empty()
          ? ""
          : site.search(api, fmt::format("id in ({}){}", join(ids, ","), condition), "updated");
  for (std::size_t pages = 0; !url.empty(); ++pages) {
    if (pages > ids.size()) throw PollFailure(pages_in_a_circle);
    const Reply reply = api.get(url);
    for (const JsonView& issue : reply.list("issues")) found.insert(issue["id"].text());
    url = next_page(api, reply);
  }
  return found;
}

// Jira Cloud answers a misspelt field or a renamed value with no issues, as it does after the
// last fix. Jira's parser tells the two cases apart.
void refuse_wrong_condition(Api& api, const Site& site, const std::string& jql) {
  const std::string query = site.within_project("(" + jql + ")");
  std::vector<JsonView> verdicts;
  try {
    verdicts = api.post(site.api_root(api) + "/jql/parse?validation=strict",
                        {{"queries", Json::array({query})}})
                   .json["queries"]
                   .items();
  } catch (const PollFailure& failure) {
    if (!failure.is_refusal()) throw;
  }
  const bool wrong = verdicts.empty()
                         ? api.get(site.search(api, query, "updated")).list("issues").empty()
                         : !verdicts.front()["errors"].items().empty();
  if (!wrong) return;
  throw PollFailure(fmt::format(
      "faults.jql matches no issue of the project{}; check its fields and values in Jira's own "
      "search",
      verdicts.empty() ? "" : " (" + join(verdicts.front()["errors"].texts(), " ") + ")"));
}

}  // namespace

std::set<std::string> excluded_by_jql(Api& api, const Site& site, const std::string& jql,
                                      std::vector<std::string> ids) {
  std::erase_if(ids, [](const std::string& id) { return !parse_integer(id); });
  const std::set<std::string> matching = found_among(api, site, ids, " AND (" + jql + ")");
  std::erase_if(ids, [&](const std::string& id) { return matching.contains(id); });
  // An issue is excluded only if the search finds it without the condition.
  if (found_among(api, site, ids, "").size() < ids.size())
    throw PollFailure("Jira's search is lagging behind its issues, and will be asked again");
  if (is_cloud(api) && matching.empty() && !ids.empty()) refuse_wrong_condition(api, site, jql);
  return {ids.begin(), ids.end()};
}

}  // namespace regroup::jira
