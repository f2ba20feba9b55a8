#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "connectors/event.hpp"
#include "connectors/sources/api/api.hpp"

namespace regroup {

// How far one poll has come. A poll reads each of its source's feeds, page by page.
struct PollStep {
  std::size_t feed = 0;
  bool continuing = false;  // Not the first page of this feed in this poll.
};

struct PollRequest {
  Instant now;
  Instant floor;       // A first sync reads back to here.
  std::string cursor;  // Empty for a first sync.
  // While it syncs again for new settings: the cursor that it had reached under the old ones.
  std::string earlier_cursor;
  PollStep step;
  // Set when it is time to look for deletions: the ids of the faults held as open.
  std::optional<std::vector<std::string>> open_faults;
  bool after_restart = false;  // Then the last such search may have been just now.
  std::stop_token stop;        // For what waits on anything but the network.
};

// The caller commits a page's events and its cursor together. Events may repeat.
struct Page {
  std::vector<Event> events;
  std::vector<Retraction> retractions;
  bool whole = false;        // The events are all that the source has: any other is gone.
  std::optional<int> scope;  // The size of the milestone that `modules` follows.
  std::set<std::string>
      names;  // The labels and types seen, to explain a filter that finds nothing.
  std::string cursor;
  std::optional<PollStep> next;  // Unset when the poll is complete.
  std::optional<Seconds> pause;  // The server wants this much rest first.
};

// One list that a source watches. It only translates: it neither sleeps nor stores.
class Feed {
 public:
  virtual ~Feed() = default;
  // Reads one page, and returns whether more follow. `state` is the feed's part of the cursor,
  // at first an empty object. Throws PollFailure, and then nothing of the page or state is kept.
  virtual bool read(Api& api, const PollRequest& request, Json& state, Page& page) const = 0;
};

}  // namespace regroup
