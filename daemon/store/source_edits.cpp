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
  // A cursor holds addresses, so a server that has moved is read again.
  database.run(
      "UPDATE sources SET name = ?, filters = iif(origin = ?2, filters, ''), origin = ?2 WHERE id "
      "= ?",
      source.name, source.origin, former.id);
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

// The filters of one half begin with what it is taken from, such as "issues" or "builds".
std::string_view taken_from(std::string_view filters) {
  return filters.substr(0, filters.find(' '));
}

void leave_out_unfound(Database& database, const SourceState& state, EventKind kind, Instant from,
                       Instant now) {
  database.run(
      "INSERT INTO pending_endings (event, source, gone_at) SELECT id, source, ?5 FROM events "
      "WHERE source = ?1 AND kind = ?2 AND generation < ?3 AND at >= ?4 AND gone_at IS NULL ON "
      "CONFLICT DO UPDATE SET gone_at = ?5",
      state.id, kind, state.generation, from, now);
  database.run(
      "UPDATE events SET generation = ?3 WHERE kind = ?2 AND id IN (SELECT event FROM "
      "pending_endings WHERE source = ?1 AND gone_at IS NOT NULL)",
      state.id, kind, left_out);
}

}  // namespace

void adopt_sources(Database& database, const Project& project) {
  keep_renamed_sources(database, project, register_project(database, project));
  const StoredProject stored = load_project(database, project);
  for (std::size_t i = 0; i < project.sources.size(); ++i) {
    const Source& source = project.sources[i];
    const SourceId id = stored.sources[i].id;
    // Format 1 did not keep the halves.
    database.run(
        "UPDATE sources SET fault_filters = ?, release_filters = ? WHERE id = ? AND synced AND "
        "fault_filters = '' AND filters = ?",
        source.fault_filters, source.release_filters, id, source.filters);
    // Nor did it keep priorities, so weights need one more sync.
    if (project.weights && source.gives_faults)
      database.run("UPDATE sources SET filters = '' WHERE id = ? AND synced AND NOT graded", id);
    // A half that has differed is marked, in case it is changed back in the middle of the sync.
    const bool edited =
        database.run(
            "UPDATE sources SET filters = ?1, generation = generation + 1, synced = 0, scope = "
            "NULL, "
            "fault_filters = iif(fault_filters = ?3, ?3, fault_filters || ' edited'), "
            "release_filters = iif(release_filters = ?4, ?4, release_filters || ' edited') WHERE "
            "id = ?2 AND filters != ?1",
            source.filters, id, source.fault_filters, source.release_filters) > 0;
    if (edited) restart_cursor(database, id);
  }
}

std::vector<SourceId> former_sources(Database& database, const StoredProject& project) {
  std::vector<SourceId> ids;
  for (const StoredSource& row : unconfigured_sources(database, project)) ids.push_back(row.id);
  return ids;
}

void settle_sync(Database& database, const Source& source, const SourceState& state, Instant now) {
  std::string fault_filters;
  std::string release_filters;
  database.query("SELECT fault_filters, release_filters FROM sources WHERE id = ?", state.id)
      .next(fault_filters, release_filters);
  const Instant oldest_found = database
                                   .value<std::optional<Instant>>(
                                       "SELECT min(at) FROM events WHERE source = ? AND kind = "
                                       "'release' AND generation = ? AND gone_at IS NULL",
                                       state.id, state.generation)
                                   .value_or(Instant::max());
  // Where the server forgets, to be missing is no evidence against an event that is old enough.
  if (fault_filters != source.fault_filters) {
    const std::string_view before = taken_from(fault_filters);
    const bool kept = source.forgets && source.gives_faults &&
                      (before.empty() || before == taken_from(source.fault_filters));
    leave_out_unfound(database, state, EventKind::fault, kept ? Instant::max() : Instant::min(),
                      now);
  }
  if (release_filters != source.release_filters) {
    const bool kept = source.forgets && source.gives_releases;
    leave_out_unfound(database, state, EventKind::release, kept ? oldest_found : Instant::min(),
                      now);
  }
  if (source.forgets && oldest_found != Instant::max()) {
    database.run(
        "UPDATE OR IGNORE events SET source = ?1 WHERE kind = 'release' AND at < ?2 AND source IN "
        "(SELECT id FROM sources WHERE heir = ?1)",
        state.id, oldest_found);
  }
  database.run("UPDATE events SET generation = ?2 WHERE source = ?1 AND generation NOT IN (?2, ?3)",
               state.id, state.generation, left_out);
  database.run(
      "UPDATE sources SET fault_filters = ?, release_filters = ?, heir = NULL, graded = 1 WHERE id "
      "= ?",
      source.fault_filters, source.release_filters, state.id);
  forget_earlier_cursor(database, state.id);
}

}  // namespace regroup
