#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "connectors/sources/trackers/item_filter.hpp"

namespace regroup {

// What the feeds of one tracker know together. It is part of the cursor, and outlives an edit of
// the source's settings.
struct TrackerState {
  struct KnownMark {
    Attribute attribute;     // Under the name by which the settings know it.
    std::string example_id;  // A fault that had it.
  };
  struct OpenFault {
    std::optional<Instant> changed_at;  // Unset while another edit could get the same time.
    std::vector<std::string> marks;     // The keys of those that made it count.
    bool operator==(const OpenFault&) const = default;
  };
  struct Release {
    std::string id;
    std::optional<Instant> at;  // Unset if it was released before anyone looked, at no known time.
  };

  std::string home;  // The id of the repository or project.
  std::string fault_filter;
  std::set<std::string> lists_read;
  std::map<std::string, KnownMark> marks;   // By key.
  std::map<std::string, OpenFault> open;    // By event id.
  std::map<std::string, Release> releases;  // By tag or name.
};

// A feed that shares a TrackerState with the others of its source.
class RememberingFeed : public Feed {
 public:
  virtual bool read_with(TrackerState& memory, Api& api, const PollRequest& request, Json& state,
                         Page& page) const = 0;
  // Whether this poll need come to it at all. Only the last feed of a source may say no.
  [[nodiscard]] virtual bool is_due(const PollRequest& /*request*/) const { return true; }
  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const final {
    TrackerState none;
    return read_with(none, api, request, state, page);
  }
};

[[nodiscard]] bool feed_is_due(const Feed& feed, const PollRequest& request);

// Reads a page of the feed that `request` has come to. `cursor` lists the states of all feeds.
[[nodiscard]] bool read_feed(const Feed& feed, Api& api, const PollRequest& request, Json& cursor,
                             Page& page);

}  // namespace regroup
