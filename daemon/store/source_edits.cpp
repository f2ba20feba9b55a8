#include "daemon/store/source_edits.hpp"

#include <algorithm>

#include "connectors/base/text.hpp"
#include "daemon/store/cursors.hpp"
#include "daemon/store/event_writer.hpp"

namespace regroup {
namespace {

struct StoredSource {
  SourceId id{};
  std::string name;
  std::string origin;
};

std::vector<StoredSource> unconfigured_sources(Database& database, const StoredProject& project) {
  std::vector<StoredSource> found;
  Rows rows = database.query(
      "SELECT id, name, origin FROM sources WHERE project = ? AND origin NOT GLOB 'import*' ORDER "
      "BY last_good DESC",
      project.id);
  for (StoredSource row; rows.next(row.id, row.name, row.origin);) {
    const auto is_row = [&](const SourceState& source) { return source.id == row.id; };
    if (std::none_of(project.sources.begin(), project.sources.end(), is_row)) found.push_back(row);
  }
  return found;
}

// An origin is the type, the server's address, and what is watched there.
std::vector<std::string> without_server(const std::string& origin) {
  std::vector<std::string> words = split(origin, ' ');
  std::erase_if(words,
                [](const std::string& word) { return word.find("://") != std::string::npos; });
  return words;
}

void take_over(Database& database, ProjectId project, const StoredSource& former,
               const Source& source, SourceId unused) {
  delete_poll_position(database, unused);
  database.run("DELETE FROM sources WHERE id = ?", unused);
  database.run("UPDATE sources SET name = ?, origin = ? WHERE id = ?", source.name, source.origin,
               former.id);
  // A cursor holds addresses, so a server that has moved is read again.
  if (former.origin != source.origin) require_new_sync(database, former.id);
  database.run(
      "UPDATE OR IGNORE sources SET name = ?, origin = 'import ' || ? WHERE project = ? AND name = "
      "? AND origin = 'import ' || ?",
      source.name, source.origin, project, former.name, former.origin);
}

void keep_renamed_sources(Database& database, const Project& project, const StoredProject& stored) {
  std::vector<StoredSource> candidates = unconfigured_sources(database, stored);
  for (std::size_t i = 0; i < project.sources.size(); ++i) {
    const Source& source = project.sources[i];
    if (stored.sources[i].floor) continue;  // It has a history of its own.
    const auto former =
        std::find_if(candidates.begin(), candidates.end(), [&](const StoredSource& row) {
          return row.origin == source.origin ||
                 (row.name == source.name &&
                  without_server(row.origin) == without_server(source.origin));
        });
    if (former == candidates.end()) continue;
    take_over(database, stored.id, *former, source, stored.sources[i].id);
    candidates.erase(former);
  }
}

// In its column, a filter that has been edited ends in this.
constexpr std::string_view edited_suffix = " edited";

SyncRecord load_sync_record(Database& database, SourceId source) {
  SyncRecord record;
  database
      .query(
          "SELECT nullif(filters, ''), fault_filters, release_filters, generation, synced, graded "
          "FROM sources WHERE id = ?",
          source)
      .next(record.settings, record.faults.value, record.releases.value, record.generation,
            record.synced, record.has_priorities);
  for (SyncRecord::Filters* filters : {&record.faults, &record.releases}) {
    for (; filters->value.ends_with(edited_suffix); filters->edited = true)
      filters->value.resize(filters->value.size() - edited_suffix.size());
  }
  return record;
}

void save_sync_record(Database& database, SourceId source, const SyncRecord& record) {
  const auto column = [](const SyncRecord::Filters& filters) {
    return filters.value + std::string(filters.edited ? edited_suffix : "");
  };
  database.run(
      "UPDATE sources SET filters = ?, fault_filters = ?, release_filters = ?, generation = ?, "
      "synced = ?, graded = ? WHERE id = ?",
      record.settings.value_or(""), column(record.faults), column(record.releases),
      record.generation, record.synced, record.has_priorities, source);
}

// Of the events from `from` on.
void exclude_unfound(Database& database, const SourceState& state, EventKind kind, Instant from,
                     Instant now) {
  database.run(
      "INSERT INTO pending_endings (event, source, gone_at) SELECT id, source, ?5 FROM events "
      "WHERE source = ?1 AND kind = ?2 AND generation < ?3 AND at >= ?4 AND gone_at IS NULL ON "
      "CONFLICT DO UPDATE SET gone_at = ?5",
      state.id, kind, state.generation, from, now);
  database.run(
      "UPDATE events SET generation = ?3 WHERE kind = ?2 AND id IN (SELECT event FROM "
      "pending_endings WHERE source = ?1 AND gone_at IS NOT NULL)",
      state.id, kind, Generation::excluded);
}

}  // namespace

void adopt_sources(Database& database, const Project& project) {
  take_over_former_name(database, project);
  keep_renamed_sources(database, project, register_project(database, project));
  const StoredProject stored = load_sources(database, project);
  for (std::size_t i = 0; i < project.sources.size(); ++i) {
    const Source& source = project.sources[i];
    const SourceId id = stored.sources[i].id;
    const SyncRecord before = load_sync_record(database, id);
    const SyncRecord after = plan_sync(before, source, project.weights.has_value());
    if (after != before) save_sync_record(database, id, after);
    if (after.generation == before.generation) continue;
    database.run("UPDATE sources SET scope = NULL WHERE id = ?", id);
    restart_cursor(database, id);
  }
}

std::vector<SourceId> former_sources(Database& database, const StoredProject& project) {
  std::vector<SourceId> ids;
  for (const StoredSource& row : unconfigured_sources(database, project)) ids.push_back(row.id);
  return ids;
}

void settle_sync(Database& database, const Source& source, const SourceState& state, Instant now) {
  SyncRecord record = load_sync_record(database, state.id);
  const Instant oldest_found = database
                                   .value<std::optional<Instant>>(
                                       "SELECT min(at) FROM events WHERE source = ? AND kind = "
                                       "'release' AND generation = ? AND gone_at IS NULL",
                                       state.id, state.generation)
                                   .value_or(Instant::max());
  for (const EventKind kind : {EventKind::fault, EventKind::release}) {
    const Unfound fate = fate_of_unfound(kind, record, source);
    // Builds reach back to the oldest release that was found. For faults, the ledger decides.
    const Instant reach = kind == EventKind::release ? oldest_found : Instant::max();
    if (fate != Unfound::kept)
      exclude_unfound(database, state, kind, fate == Unfound::excluded ? Instant::min() : reach,
                      now);
  }
  // A source that replaces another takes over the releases that its server has discarded.
  if (source.forgets && oldest_found != Instant::max()) {
    database.run(
        "UPDATE OR IGNORE events SET source = ?1 WHERE kind = 'release' AND at < ?2 AND source IN "
        "(SELECT id FROM sources WHERE heir = ?1)",
        state.id, oldest_found);
  }
  database.run("UPDATE events SET generation = ?2 WHERE source = ?1 AND generation NOT IN (?2, ?3)",
               state.id, state.generation, Generation::excluded);
  record.faults = {source.fault_filters};
  record.releases = {source.release_filters};
  record.has_priorities = true;
  save_sync_record(database, state.id, record);
  database.run("UPDATE sources SET heir = NULL WHERE id = ?", state.id);
  forget_earlier_cursor(database, state.id);
}

}  // namespace regroup
