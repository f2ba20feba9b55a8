#include "connectors/sources/polling/milestone.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

constexpr int most_milestone_pages = 20;

struct MilestoneFeed final : Feed {
  std::string name;
  Listing milestones;
  std::string name_field;
  std::function<long long(Api&, const JsonView&)> size;

  bool read(Api& api, const PollRequest& request, Json& /*state*/, Page& page) const override {
    std::vector<std::string> known;
    std::string url = milestones.first_url(api, request.floor);
    for (int pages = 0; pages < most_milestone_pages && !url.empty(); ++pages) {
      const Reply reply = api.get(url);
      for (const JsonView& milestone : reply.list(milestones.items_key)) {
        known.push_back(milestone[name_field].text());
        if (lowercase(known.back()) != lowercase(name)) continue;
        page.scope = static_cast<int>(std::clamp(size(api, milestone), 0LL, 1'000'000'000LL));
        return false;
      }
      url = api.next_link(reply);
    }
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
