#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "connectors/event.hpp"
#include "connectors/sources/api/api.hpp"

namespace regroup {

// The lists that a source can read. A poll reads them in this order, page by page.
enum class FeedName {
  issues,
  open_issues,
  releases,
  builds,
  milestone,
  checks,
  commits,
  rows,
  reports,
  pushes
};
constexpr auto names_of(FeedName /*tag*/) {
  return name_table("issues", "open_issues", "releases", "builds", "milestone", "checks", "commits",
                    "rows", "reports", "pushes");
}

struct PollStep {
  FeedName feed = FeedName::issues;
  bool continuing = false;  // This poll has already read a page of that feed.
};

// Why an open fault passed its source's filter. With this, a label that someone took off the fault
// can be told from a label that was deleted.
struct FilterMatch {
  std::optional<Instant> changed_at;    // Unset while another edit could still get the same time.
  std::vector<std::string> attributes;  // Their keys.
  bool operator==(const FilterMatch&) const = default;
};

// The caller commits a page's events, matches and cursor together. Events may repeat.
struct Page {
  std::vector<Event> events;
  std::vector<Retraction> retractions;
  std::map<std::string, std::optional<FilterMatch>> changed_matches;  // Unset: forget that fault's.
  bool whole = false;           // The events are all that the source has, so any other is gone.
  std::optional<int> scope;     // The size of the milestone that `modules` follows.
  std::set<std::string> names;  // The labels and types seen, to explain a filter that finds none.
  std::vector<std::string> new_notes;
  std::string cursor;
  std::optional<PollStep> next;  // Unset when the poll is complete.
  std::optional<Seconds> pause;  // The server asks for this long a pause before the next request.
  std::optional<Instant> written_at;     // The last push, or when a file was last written.
  std::optional<Instant> waiting_since;  // In its place, for a source that has had no push yet.
  std::string receipt;                   // What became of a push, in a sentence for its sender.

  // Retracts an event on evidence that no renamed label could give. It also drops this page's own
  // copy of the event, which would otherwise undo the retraction.
  void retract_for_certain(EventKind kind, const std::string& id, Instant at);
};

// A test report or native CSV that was sent to a `push` source. The texts may be empty.
struct Push {
  std::string file;  // The path of its body.
  std::string build;
  std::string leg;
  std::string commit;
  std::string branch;
};

// What a source is told for each page of a poll. The parts that grow with the number of open faults
// are not in the cursor, so they are loaded once for the poll, and never copied.
struct PollRequest {
  Instant now;
  Instant floor;               // A first sync reads back to here.
  std::string cursor;          // Empty for a first sync.
  std::string earlier_cursor;  // While it syncs again after an edit: the cursor from before that.
  PollStep step;
  std::map<std::string, FilterMatch> matches;  // By the id of the open fault.
  // The ids of the faults that are stored as open. Set only for a poll that reconciles.
  std::optional<std::set<std::string>> open_faults;
  std::set<std::string> listed_faults;  // In such a poll, those that this feed's pages have had.
  bool after_restart = false;           // The last poll that reconciled may have been just now.
  // A first sync that no poll will follow. A tracker then reads only the lists that hold its
  // faults, and lets the server filter them. Its cursor is of no use afterwards.
  bool one_off = false;
  std::stop_token stop;  // For a wait on anything but the network.
  bool shares = false;   // Other sources can use its answers, if their requests are equal.
  // The open faults of all the sources that share answers with this one; may be null. A source that
  // asks for its faults by id asks for these too, so that they all send the same request.
  std::shared_ptr<const std::set<std::string>> group_faults{};
  const Push* push = nullptr;  // Null for a poll.

  // To reconcile is to look for deleted faults, and to check the names in the settings.
  [[nodiscard]] bool reconciles() const { return open_faults.has_value(); }
  // Becomes the request for what follows `page`.
  void advance(const Page& page);
};

struct Cursor;

// Reads one of a source's lists. It only translates: it neither sleeps nor stores.
class Feed {
 public:
  virtual ~Feed() = default;
  // Reads one page, moves `cursor` on, and returns whether more pages follow. If it throws
  // PollFailure, nothing of the page or the cursor is kept.
  virtual bool read(Api& api, const PollRequest& request, Cursor& cursor, Page& page) const = 0;
};

}  // namespace regroup
