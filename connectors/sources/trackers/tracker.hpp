#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "connectors/sources/polling/listing.hpp"
#include "connectors/sources/trackers/item.hpp"
#include "connectors/sources/trackers/item_filter.hpp"
#include "connectors/sources/trackers/presence.hpp"

namespace regroup {

struct ItemPage {
  std::vector<Item> items;
  bool more = false;
  bool unchanged = false;    // The server said that the list is as it was.
  std::size_t entries = 0;   // In the server's page, with those that were no items.
  bool starts_over = false;  // As in Scanned.
};

// Reads the next page of one of a tracker's lists.
struct Pager {
  Api& api;
  const PollRequest& request;
  Json& position;  // The list's part of the cursor.
  bool only_checks_access = false;
  std::string narrowing;  // One of Tracker::narrowings. Empty for the whole list.

  // `translate` returns nullopt for an entry that is no item, such as a draft.
  ItemPage read(const Listing& listing,
                const std::function<std::optional<Item>(const JsonView&)>& translate);
};

// One project or repository on an issue tracker. It only translates: the driver calls it, and
// classifies the items. Every function may throw PollFailure. A tracker overrides what its server
// has, and is never asked for a list that its settings did not select.
class Tracker {
 public:
  virtual ~Tracker() = default;

  // The issues that have changed since the pager's position. They may repeat.
  [[nodiscard]] virtual ItemPage changed(Pager& pager) const;
  // The open issues. This list shows which have been deleted, and has the old ones too.
  [[nodiscard]] virtual ItemPage open(Pager& pager) const;
  // Returns nullopt only if the server says that the project has no such issue.
  [[nodiscard]] virtual std::optional<Item> find(Api& api, const std::string& id) const;
  // The project's description, with its `id`; empty if the token may not read that. Throws if the
  // description shows that something which the source reads is switched off.
  [[nodiscard]] virtual JsonView project(Api& api) const = 0;
  // Whether a label, type or the like still exists. `example_id` is an issue that had it.
  [[nodiscard]] virtual Presence find_attribute(Api& /*api*/, const Attribute& /*attribute*/,
                                                const std::string& /*example_id*/) const {
    return Presence::unknown;
  }

  // Only some trackers need the functions below.

  // Conditions in the server's own syntax, whose lists together hold every issue that may pass
  // `faults`. An empty condition stands for the whole list. Only a one-off read may use them, since
  // a narrowed list does not show that an issue has lost its label.
  [[nodiscard]] virtual std::vector<std::string> narrowings(Api& /*api*/,
                                                            const ItemFilter& /*faults*/) const {
    return {""};
  }
  // The merges or versions that have changed.
  [[nodiscard]] virtual ItemPage releases(Pager& pager) const;
  [[nodiscard]] virtual Presence find_branch(Api& api, const JsonView& project) const;
  // Each has its name in `title` or in `name`.
  [[nodiscard]] virtual Listing milestones(Api& api) const;
  [[nodiscard]] virtual std::optional<long long> size_of(Api& api, const JsonView& milestone) const;
  // Those of the issues `ids` that fail a condition which only the server can evaluate.
  [[nodiscard]] virtual std::set<std::string> excluded(
      Api& /*api*/, const std::vector<std::string>& /*ids*/) const {
    return {};
  }
};

}  // namespace regroup
