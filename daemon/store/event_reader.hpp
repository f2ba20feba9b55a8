#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "connectors/event.hpp"
#include "daemon/store/projects.hpp"

namespace regroup {

// The texts last only for the visit.
struct StoredEvent {
  EventId id{};
  EventKind kind = EventKind::fault;
  std::string_view source;  // Empty for an import that is joined to none.
  std::string_view key;
  std::string_view label;
  std::string_view title;
  Instant at;
  std::optional<Instant> closed_at;
  Revision revision{};
  bool closing_deferred = false;
  std::optional<Instant> backlogged_at;
  std::optional<Instant> removed_at;  // Set if its source removed it, but not if a filter did.
  int left_with = 0;
  std::string_view priority;
  std::string_view labels;  // One to a line.
  std::string_view resolution;
  std::string_view assignee;
  std::string_view link;
  Closure closure = Closure::fixed;
  std::optional<std::size_t> source_index;  // Unset for an imported event.
};

// Visits each event that counts, in no order. An imported one gives way to its polled twin.
void visit_events(Database& database, const StoredProject& project,
                  const std::function<void(const StoredEvent&)>& visit);

// A history without its events, which costs no query. A source is stale once it fails or passes
// its `max_age`, or after three poll intervals and an hour at least without a good poll, and
// overdue after one.
[[nodiscard]] History outline_history(const Project& project, const StoredProject& stored,
                                      Seconds poll_interval, Instant now);
// Adds the events to an outline.
void fill_history(Database& database, const StoredProject& stored, History& history,
                  const std::optional<Weights>& weights = {});

[[nodiscard]] Event load_event(Database& database, EventId id);
[[nodiscard]] std::set<std::string> open_fault_keys(Database& database, SourceId source);

}  // namespace regroup
