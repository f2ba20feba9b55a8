#include "connectors/sources/trackers/reconciliation.hpp"

#include <set>

#include "connectors/base/json_fields.hpp"

namespace regroup {
namespace {

struct Reconciliation {
  bool listing = false;
  std::size_t listed = 0;
  std::optional<Instant> long_list_read;
  Json list = Json::object();
  std::set<std::string> missing;
  std::set<std::string> last_page;  // What a "not modified" stands for.
};
REGROUP_JSON_FIELDS(Reconciliation, listing, listed, long_list_read, list, missing, last_page)

class ReconciliationFeed final : public Feed {
 public:
  ReconciliationFeed(Listing open, ItemReader read, ItemLookup lookup)
      : open_(std::move(open)), read_(std::move(read)), lookup_(std::move(lookup)) {}

  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const override {
    auto progress = state.get<Reconciliation>();
    if (!progress.listing && progress.missing.empty()) {
      if (!request.open_faults || was_just_read(request, progress.long_list_read)) return false;
      progress.listed = 0;
      progress.listing = true;
      progress.missing.insert(request.open_faults->begin(), request.open_faults->end());
    }
    progress.listing ? list(api, request, progress, page) : look_up(api, request, progress, page);
    state = progress;
    return progress.listing || !progress.missing.empty();
  }

 private:
  void list(Api& api, const PollRequest& request, Reconciliation& progress, Page& page) const {
    const Scanned scanned = scan(open_, api, request, progress.list);
    for (const JsonView& item : scanned.items) read_(item, page);
    if (!scanned.unchanged) {
      progress.last_page.clear();
      for (const Event& event : page.events) {
        if (event.kind == EventKind::fault) progress.last_page.insert(event.id);
      }
    }
    for (const std::string& id : progress.last_page) progress.missing.erase(id);
    for (const Retraction& retraction : page.retractions) progress.missing.erase(retraction.id);
    progress.listing = scanned.more;
    progress.listed += scanned.items.size();
    progress.long_list_read =
        progress.listed > items_in_a_short_list ? std::optional(request.now) : std::nullopt;
  }

  void look_up(Api& api, const PollRequest& request, Reconciliation& progress, Page& page) const {
    const std::string id = std::move(progress.missing.extract(progress.missing.begin()).value());
    if (const std::optional<JsonView> item = lookup_(api, id)) {
      if (!item->is_object()) throw PollFailure("the server's answer for one item is not an item");
      read_(*item, page);
      return;
    }
    // "Gone" is also what a token that has lost its access is told, so the list must still open.
    if (open_.verify) open_.verify(api);
    static_cast<void>(
        open_.page_at(api, open_.first_url(api, request.floor)).list(open_.items_key));
    page.retractions.push_back({EventKind::fault, id, request.now});
  }

  Listing open_;
  ItemReader read_;
  ItemLookup lookup_;
};

}  // namespace

bool was_just_read(const PollRequest& request, std::optional<Instant> read) {
  return request.after_restart && read && abs(request.now - *read) < std::chrono::hours{1};
}

std::shared_ptr<const Feed> reconciliation_feed(Listing open, ItemReader read, ItemLookup lookup) {
  open.order = Listing::Order::other;
  open.changed = nullptr;
  return std::make_shared<ReconciliationFeed>(std::move(open), std::move(read), std::move(lookup));
}

}  // namespace regroup
