#include "connectors/sources/trackers/tracker.hpp"

#include <stdexcept>

namespace regroup {
namespace {

// An empty answer would pass for a project without faults.
[[noreturn]] void refuse_missing(const std::string& part) {
  throw std::logic_error("this kind of source cannot read " + part);
}

}  // namespace

ItemPage Pager::read(const Listing& listing,
                     const std::function<std::optional<Item>(const JsonView&)>& translate) {
  if (only_checks_access) {
    if (listing.verify) listing.verify(api);
    return {.entries = listing.page_at(api, listing.first_url(api, request.floor))
                           .list(listing.items_key)
                           .size()};
  }
  const Scanned scanned = scan(listing, api, request, position);
  ItemPage page{.more = scanned.more,
                .unchanged = scanned.unchanged,
                .entries = scanned.items.size(),
                .starts_over = scanned.starts_over};
  for (const JsonView& entry : scanned.items) {
    if (std::optional<Item> item = translate(entry)) page.items.push_back(std::move(*item));
  }
  return page;
}

ItemPage Tracker::changed(Pager& /*pager*/) const { refuse_missing("issues"); }
ItemPage Tracker::open(Pager& /*pager*/) const { refuse_missing("issues"); }
std::optional<Item> Tracker::find(Api& /*api*/, const std::string& /*id*/) const {
  refuse_missing("issues");
}
ItemPage Tracker::releases(Pager& /*pager*/) const { refuse_missing("merges or versions"); }
Presence Tracker::find_branch(Api& /*api*/, const JsonView& /*project*/) const {
  refuse_missing("branches");
}
Listing Tracker::milestones(Api& /*api*/) const { refuse_missing("milestones"); }
std::optional<long long> Tracker::size_of(Api& /*api*/, const JsonView& /*milestone*/) const {
  refuse_missing("milestones");
}

}  // namespace regroup
