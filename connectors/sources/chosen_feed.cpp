#include "connectors/sources/chosen_feed.hpp"

#include "connectors/base/json_fields.hpp"

namespace regroup {
namespace {

struct ChosenFeed final : Feed {
  std::function<std::size_t(Api&)> choose;
  std::vector<std::shared_ptr<const Feed>> feeds;

  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const override {
    if (!state.contains("choice")) state = {{"choice", choose(api)}, {"state", Json::object()}};
    try {
      return feeds.at(state["choice"].get<std::size_t>())->read(api, request, state["state"], page);
    } catch (const PollFailure& failure) {
      if (failure.status != 404 && failure.status != 410) throw;
      const std::size_t choice = choose(api);
      if (choice == state["choice"]) throw;
      state = {{"choice", choice}, {"state", Json::object()}};
      PollRequest afresh = request;
      afresh.step.continuing = false;
      return feeds.at(choice)->read(api, afresh, state["state"], page);
    }
  }
};

}  // namespace

std::shared_ptr<const Feed> chosen_feed(std::function<std::size_t(Api&)> choose,
                                        std::vector<std::shared_ptr<const Feed>> feeds) {
  auto feed = std::make_shared<ChosenFeed>();
  feed->choose = std::move(choose);
  feed->feeds = std::move(feeds);
  return feed;
}

}  // namespace regroup
