#include "daemon/store/event_writer.hpp"

#include <algorithm>
#include <set>

#include "connectors/base/text.hpp"

namespace regroup {

void save_as_backlog(Database& database, std::span<const EventId> faults, Instant now) {
  for (const EventId id : faults)
    database.run("UPDATE events SET backlogged_at = ? WHERE id = ?", now, id);
}

struct EventWriter::Row {
  EventId id{};
  Event event;
  std::string labels;
  std::optional<Instant> gone_at;
  Revision revision{};
  Generation generation{};
  bool closing_deferred = false;

  [[nodiscard]] bool is_regraded_by(const Event& newer) const {
    return newer.priority != event.priority || join(newer.labels, "\n") != labels;
  }
};

EventWriter::EventWriter(Database& database, ProjectId project, SourceId source,
                         Generation generation, Instant now)
    : database_(&database),
      project_(project),
      source_(source),
      generation_(generation),
      now_(now) {}

Revision EventWriter::new_revision() {
  if (!revision_)
    revision_ = database_->value<Revision>(
        "UPDATE projects SET revision = revision + 1 WHERE id = ? RETURNING revision", project_);
  return *revision_;
}

std::optional<EventWriter::Row> EventWriter::find(EventKind kind, const std::string& key) {
  Row row;
  Event& event = row.event;
  const bool found =
      database_
          ->query(
              "SELECT id, at, closed_at, changed_at, title, label, link, resolution, closure, "
              "priority, labels, assignee, gone_at, revision, generation, EXISTS (SELECT 1 FROM "
              "pending_endings WHERE event = events.id) FROM events WHERE source = ? AND kind = ? "
              "AND key = ?",
              source_, kind, key)
          .next(row.id, event.at, event.closed_at, event.changed_at, event.title, event.label,
                event.link, event.resolution, event.closure, event.priority, row.labels,
                event.assignee, row.gone_at, row.revision, row.generation, row.closing_deferred);
  return found ? std::optional(std::move(row)) : std::nullopt;
}

void EventWriter::inherit(const Event& event) {
  for (const SourceId former : former_) {
    const auto id = database_->value<std::optional<EventId>>(
        "UPDATE OR IGNORE events SET source = ?, generation = ? WHERE source = ? AND kind = ? AND "
        "key = ? AND at = ? RETURNING id",
        source_, Generation::excluded, former, event.kind, event.id, event.at);
    if (!id) continue;
    database_->run("DELETE FROM pending_endings WHERE event = ?", *id);
    // The column `heir` names the source that took its events. If it is configured again, it has
    // to find them anew.
    database_->run("UPDATE sources SET heir = ? WHERE id = ?", source_, former);
    require_new_sync(*database_, former);
    return;
  }
}

EventWriter::Effect EventWriter::put(const Event& event) {
  inherit(event);
  const std::optional<Row> row = find(event.kind, event.id);
  if (!row) {
    database_->run(
        "INSERT INTO events (source, kind, key, at, closed_at, changed_at, title, label, link, "
        "resolution, closure, priority, labels, assignee, revision, generation) VALUES (?, ?, ?, "
        "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        source_, event.kind, event.id, event.at, event.closed_at, event.changed_at, event.title,
        event.label, event.link, event.resolution, event.closure, event.priority,
        join(event.labels, "\n"), event.assignee, new_revision(), generation_);
    return Effect::added;
  }
  const Event& old = row->event;
  const bool at_drifts = event.at_may_drift && event.at != old.at;
  const bool closing_drifts =
      event.closing_may_drift && old.closed_at && event.closed_at > old.closed_at;
  if (at_drifts || closing_drifts) {
    Event in_place = event;
    if (at_drifts) in_place.at = old.at;
    if (closing_drifts) in_place.closed_at = old.closed_at;
    return put(in_place);
  }
  const bool current = row->generation == generation_;
  if (current && event.changed_at && event.changed_at < old.changed_at) return Effect::none;
  const bool same = !row->gone_at && !row->closing_deferred && event.at == old.at &&
                    event.closed_at == old.closed_at && event.title == old.title &&
                    event.label == old.label && event.link == old.link &&
                    event.assignee == old.assignee && event.resolution == old.resolution &&
                    event.closure == old.closure && !row->is_regraded_by(event);
  if (!same || !current || event.changed_at != old.changed_at) update(*row, event);
  return same ? Effect::none : Effect::changed;
}

void EventWriter::update(const Row& row, const Event& event) {
  const std::optional<Instant> ended = row.event.closed_at ? row.event.closed_at : row.gone_at;
  const bool closes = !ended && event.closed_at;
  const bool opens = ended && !event.closed_at;
  if (opens && event.kind == EventKind::fault) {
    database_->run(
        "INSERT INTO closed_spells (source, event, closed_at, reopened_at) VALUES (?, ?, ?, ?)",
        source_, row.id, *ended, std::max(*ended, event.changed_at.value_or(now_)));
  }
  if (closes)
    defer_closing(row.id, event.closed_at, std::nullopt);
  else if (row.closing_deferred)
    database_->run("DELETE FROM pending_endings WHERE event = ?", row.id);
  // A new title is no reason to evaluate again. A new assignee is, since a call's message shows it.
  if (row.gone_at || (!event.closed_at && event.assignee != row.event.assignee) ||
      row.is_regraded_by(event) || (!closes && event.closure != row.event.closure) ||
      event.at != row.event.at ||
      (!closes && (row.closing_deferred || event.closed_at != row.event.closed_at)))
    new_revision();
  database_->run(
      "UPDATE events SET at = ?, closed_at = ?, gone_at = NULL, changed_at = ?, title = ?, label = "
      "?, link = ?, resolution = ?, closure = ?, priority = ?, labels = ?, assignee = ?, revision "
      "= ?, generation = ? WHERE id = ?",
      event.at, closes ? std::nullopt : event.closed_at, event.changed_at, event.title, event.label,
      event.link, event.resolution, event.closure, event.priority, join(event.labels, "\n"),
      event.assignee, opens ? new_revision() : row.revision, generation_, row.id);
}

void EventWriter::defer_closing(EventId event, std::optional<Instant> closed_at,
                                std::optional<Instant> gone_at, bool certain) {
  database_->run(
      "INSERT INTO pending_endings (event, source, closed_at, gone_at, certain) VALUES (?1, ?2, "
      "?3, ?4, ?5) ON CONFLICT DO UPDATE SET closed_at = coalesce(?3, closed_at), gone_at = ?4, "
      "certain = ?5",
      event, source_, closed_at, gone_at, certain);
}

bool EventWriter::retract(const Retraction& retraction) {
  const std::optional<Row> row = find(retraction.kind, retraction.id);
  // A deletion is dated by our clock, and the item's last change by the server's.
  if (!row || row->gone_at || (retraction.at < row->event.changed_at && retraction.at < now_))
    return false;
  defer_closing(row->id, std::nullopt, std::max(retraction.at, row->event.at), retraction.certain);
  return true;
}

void EventWriter::retract_all_but(std::span<const Event> events) {
  std::set<std::pair<EventKind, std::string_view>> kept;
  for (const Event& event : events) kept.emplace(event.kind, event.id);
  Rows rows = database_->query(
      "SELECT id, kind, key FROM events WHERE source = ? AND gone_at IS NULL", source_);
  EventId id{};
  EventKind kind{};
  for (std::string_view key; rows.next(id, kind, key);) {
    if (!kept.contains({kind, key})) defer_closing(id, std::nullopt, now_);
  }
}

void EventWriter::apply(bool also_uncertain) {
  const auto leaving = database_->value<int>(
      "SELECT count(*) FROM pending_endings AS ending JOIN events ON id = event WHERE "
      "ending.source = ? AND kind = 'fault' AND coalesce(ending.closed_at, events.closed_at) IS "
      "NULL",
      source_);
  if (database_->run(
          "UPDATE events SET closed_at = coalesce(ending.closed_at, events.closed_at), gone_at = "
          "ending.gone_at, left_with = ?3 FROM pending_endings AS ending WHERE ending.source = ?1 "
          "AND ending.event = events.id AND (?2 OR certain OR ending.closed_at IS NOT NULL)",
          source_, also_uncertain, leaving) == 0) {
    return;
  }
  database_->run(
      "DELETE FROM pending_endings WHERE source = ? AND (? OR certain OR closed_at IS NOT NULL)",
      source_, also_uncertain);
  new_revision();
}

void EventWriter::apply_deferred_closings() { apply(true); }

int EventWriter::apply_plausible_closings() {
  const auto leaving = database_->value<int>(
      "SELECT count(*) FROM pending_endings AS ending JOIN events ON id = event WHERE "
      "ending.source = ? AND kind = 'fault' AND coalesce(ending.closed_at, events.closed_at) IS "
      "NULL AND NOT certain AND generation != ?",
      source_, Generation::excluded);
  const bool mass_removal =
      leaving >= least_mass_removal &&
      2 * leaving > database_->value<int>(
                        "SELECT count(*) FROM events WHERE source = ? AND kind = "
                        "'fault' AND closed_at IS NULL AND gone_at IS NULL",
                        source_);
  const bool held =
      mass_removal &&
      now_ - database_->value<Instant>(
                 "UPDATE sources SET exodus_since = min(coalesce(exodus_since, ?1), ?1) "
                 "WHERE id = ?2 RETURNING exodus_since",
                 now_, source_) <
          mass_removal_delay;
  if (!held)
    database_->run(
        "UPDATE sources SET exodus_since = NULL WHERE id = ? AND exodus_since IS NOT NULL",
        source_);
  apply(!held);
  return held ? leaving : 0;
}

}  // namespace regroup
