#include "connectors/sources/trackers/milestone.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

constexpr int most_milestone_pages = 20;

// Gitea sends no Link header here, only the total.
std::string next_by_total(const Reply& reply, long long read) {
  if (read >= parse_integer(reply.response.header("x-total-count")).value_or(0)) return "";
  const long long page = parse_integer(query_value(reply.url, "page")).value_or(1);
  return replace_query_value(reply.url, "page", std::to_string(page + 1));
}

JsonView find_milestone(const Listing& milestones, Api& api, const std::string& name,
                        const std::string& last_id) {
  std::vector<std::string> known;
  JsonView renamed;
  std::string url = milestones.first_url(api, {});
  for (int pages = 0; pages < most_milestone_pages && !url.empty(); ++pages) {
    const Reply reply = api.get(url);
    for (const JsonView& milestone : reply.list(milestones.items_key)) {
      known.push_back(milestone[milestone["title"].present() ? "title" : "name"].text());
      if (fold_case(known.back()) == fold_case(name)) return milestone;
      if (!last_id.empty() && milestone["id"].text() == last_id) renamed = milestone;
    }
    url = api.next_link(reply);
    if (url.empty()) url = next_by_total(reply, std::ssize(known));
  }
  if (renamed.present()) return renamed;
  throw PollFailure(fmt::format("there is no milestone \"{}\" for modules to follow; {}", name,
                                known.empty() ? "create it first" : suggest(name, known)));
}

}  // namespace

int read_milestone_size(const Tracker& tracker, Api& api, const std::string& name,
                        std::string& id) {
  const JsonView milestone = find_milestone(tracker.milestones(api), api, name, id);
  id = milestone["id"].text();
  const std::optional<long long> size = tracker.size_of(api, milestone);
  if (!size)
    throw PollFailure("the server did not say how large the milestone is; set modules to a number");
  return static_cast<int>(std::clamp(*size, 0LL, 1'000'000'000LL));
}

}  // namespace regroup
