#pragma once

#include <span>
#include <vector>

#include "connectors/event.hpp"
#include "daemon/store/projects.hpp"

namespace regroup {

inline constexpr std::chrono::days mass_removal_delay{3};

void save_as_backlog(Database& database, std::span<const EventId> faults, Instant now);

// Writes one source's events, within the caller's transaction. Whatever would lower a count is held
// back until `apply_deferred_closings`, so that a half-finished poll lowers none.
class EventWriter {
 public:
  enum class Effect { none, added, changed };

  EventWriter(Database& database, ProjectId project, SourceId source, Generation generation,
              Instant now);

  // The same event twice, or an older description of it, has no effect.
  Effect put(const Event& event);
  // Returns whether there was such an event to retract.
  bool retract(const Retraction& retraction);
  // Retracts every other event, for a source that has listed all that it has.
  void retract_all_but(std::span<const Event> events);
  // From now on, an event that one of these sources has already is moved here, identity and all.
  void inherit_from(std::vector<SourceId> former) { former_ = std::move(former); }
  void apply_deferred_closings();
  // The same, unless most open faults would leave without being closed: a filter that has stopped
  // matching looks like that. They are then held for `mass_removal_delay`. Returns how many are.
  int apply_plausible_closings();

 private:
  struct Row;

  [[nodiscard]] std::optional<Row> find(EventKind kind, const std::string& key);
  void update(const Row& row, const Event& event);
  void inherit(const Event& event);
  void defer_closing(EventId event, std::optional<Instant> closed_at,
                     std::optional<Instant> gone_at, bool certain = false);
  void apply(bool also_uncertain);
  Revision new_revision();

  Database* database_;
  ProjectId project_;
  SourceId source_;
  Generation generation_;
  Instant now_;
  std::optional<Revision> revision_;
  std::vector<SourceId> former_;
};

}  // namespace regroup
