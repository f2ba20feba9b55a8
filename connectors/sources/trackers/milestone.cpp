#include "connectors/sources/trackers/milestone.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/json_fields.hpp"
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

struct MilestoneFeed final : Feed {
  std::string name;
  Listing milestones;
  std::string name_field;
  std::function<long long(Api&, const JsonView&)> size;

  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const override {
    const JsonView milestone = find(api, request, state.value("id", ""));
    page.scope = static_cast<int>(std::clamp(size(api, milestone), 0LL, 1'000'000'000LL));
    state["id"] = milestone["id"].text();
    return false;
  }

  // By its name, or else as the one that last had that name.
  JsonView find(Api& api, const PollRequest& request, const std::string& last_id) const {
    std::vector<std::string> known;
    JsonView renamed;
    std::string url = milestones.first_url(api, request.floor);
    for (int pages = 0; pages < most_milestone_pages && !url.empty(); ++pages) {
      const Reply reply = api.get(url);
      for (const JsonView& milestone : reply.list(milestones.items_key)) {
        known.push_back(milestone[name_field].text());
        if (lowercase(known.back()) == lowercase(name)) return milestone;
        if (!last_id.empty() && milestone["id"].text() == last_id) renamed = milestone;
      }
      url = milestones.next_url ? milestones.next_url(api, reply) : api.next_link(reply);
      if (url.empty()) url = next_by_total(reply, std::ssize(known));
    }
    if (renamed.present()) return renamed;
    throw PollFailure(fmt::format("there is no milestone \"{}\" for modules to follow; {}", name,
                                  known.empty() ? "create it first" : suggest(name, known)));
  }
};

}  // namespace

std::shared_ptr<const Feed> milestone_feed(std::string name, Listing milestones,
                                           std::string name_field,
                                           std::function<long long(Api&, const JsonView&)> size) {
  auto feed = std::make_shared<MilestoneFeed>();
  feed->name = std::move(name);
  feed->milestones = std::move(milestones);
  feed->name_field = std::move(name_field);
  feed->size = std::move(size);
  return feed;
}

long long required_count(std::optional<long long> count) {
  if (count) return *count;
  throw PollFailure("the server did not say how large the milestone is; set modules to a number");
}

}  // namespace regroup
