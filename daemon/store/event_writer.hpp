#pragma once

#include <span>

#include "connectors/event.hpp"
#include "daemon/store/projects.hpp"

namespace regroup {

// The generation of an event that its source's present settings leave out.
inline constexpr int left_out = -1;

void mark_as_backlog(Database& database, std::span<const EventId> faults, Instant now);

// Writes one source's events, within the caller's transaction. Whatever would lower a count is held
// back until `apply_endings`, so that a half-finished poll lowers none.
class EventWriter {
 public:
  enum class Effect { none, added, changed };

  EventWriter(Database& database, ProjectId project, SourceId source, int generation, Instant now);

  // The same event twice, or an older description of it, has no effect.
  Effect put(const Event& event);
  // Returns whether there was such an event to retract.
  bool retract(const Retraction& retraction);
  // For a source that has listed all it has.
  void retract_all_but(std::span<const Event> events);
  // After a sync with new filters: what it did not find again is gone.
  void retract_earlier_generations();
  void apply_endings();

 private:
  struct Row;

  [[nodiscard]] std::optional<Row> find(EventKind kind, const std::string& key);
  void update(const Row& row, const Event& event);
  void hold_ending(EventId event, std::optional<Instant> closed_at, std::optional<Instant> gone_at);
  Revision new_revision();

  Database* database_;
  ProjectId project_;
  SourceId source_;
  int generation_;
  Instant now_;
  std::optional<Revision> revision_;
};

}  // namespace regroup
