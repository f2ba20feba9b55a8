#include "daemon/store/projects.hpp"

#include "daemon/store/stored_form.hpp"

namespace regroup {

namespace {

std::string import_origin(const Source* joined) {
  return joined != nullptr ? "import " + joined->origin : "import";
}

std::optional<SourceId> find_import(Database& database, ProjectId project, const Source* joined) {
  return database.value<std::optional<SourceId>>(
      "SELECT id FROM sources WHERE project = ? AND name = ? AND origin = ?", project,
      joined != nullptr ? joined->name : "", import_origin(joined));
}

// Under any of its names, the oldest row has the project's history. A younger one comes from a
// daemon that ran with the other name for a while.
ProjectId find_stored(Database& database, const Project& project) {
  const auto id_of = [&](const std::string& name) {
    return database.value<std::optional<ProjectId>>("SELECT id FROM projects WHERE name = ?", name);
  };
  std::optional<ProjectId> oldest = id_of(project.name);
  for (const std::string& name : project.formerly) {
    if (const std::optional<ProjectId> id = id_of(name); id && (!oldest || id < oldest))
      oldest = id;
  }
  return oldest.value_or(ProjectId{});
}

SourceState load_source(Database& database, ProjectId project, const Source& source) {
  SourceState state{.name = source.name};
  database
      .query(
          "SELECT id, generation, floor, synced AND filters = ?4, unfinished, scope, last_good, "
          "failing_since, error, failures, reported_failing, wait_from, wait_until, "
          "written_at, outdated FROM sources "
          "WHERE project = ?1 AND name = ?2 AND origin = ?3",
          project, source.name, source.origin, source.filters)
      .next(state.id, state.generation, state.floor, state.synced, state.unfinished, state.scope,
            state.last_good, state.failing_since, state.error, state.failures,
            state.reported_failing, state.wait.from, state.wait.until, state.written_at,
            state.outdated);
  return state;
}

}  // namespace

StoredProject load_project(Database& database, const Project& project) {
  StoredProject stored = load_sources(database, project);
  if (const auto state = database.value<std::optional<std::string>>(
          "SELECT memory FROM projects WHERE id = ?", stored.id))
    stored.state = advisor_state_from(*state);
  return stored;
}

StoredProject load_sources(Database& database, const Project& project) {
  StoredProject stored;
  database
      .query("SELECT id, first_sync, revision, error FROM projects WHERE id = ?",
             find_stored(database, project))
      .next(stored.id, stored.first_sync, stored.revision, stored.error);
  for (const Source& source : project.sources)
    stored.sources.push_back(load_source(database, stored.id, source));
  const auto add_import = [&](const Source* joined) {
    if (const auto id = find_import(database, stored.id, joined))
      stored.imports.push_back({*id, joined != nullptr ? joined->name : ""});
  };
  for (const Source& source : project.sources) add_import(&source);
  add_import(nullptr);
  return stored;
}

StoredProject register_project(Database& database, const Project& project) {
  ProjectId id = find_stored(database, project);
  if (id == ProjectId{})
    id = database.value<ProjectId>("INSERT INTO projects (name) VALUES (?) RETURNING id",
                                   project.name);
  for (const Source& source : project.sources) {
    database.run(
        "INSERT INTO sources (project, name, origin, filters) VALUES (?, ?, ?, ?) ON CONFLICT DO "
        "NOTHING",
        id, source.name, source.origin, source.filters);
  }
  return load_sources(database, project);
}

void take_over_former_name(Database& database, const Project& project) {
  if (project.formerly.empty()) return;
  const ProjectId id = find_stored(database, project);
  database.run(
      "UPDATE projects SET name = name || ' (replaced, ' || id || ')' WHERE name = ? AND id != ?",
      project.name, id);
  database.run("UPDATE projects SET name = ?1 WHERE id = ?2 AND name != ?1", project.name, id);
}

std::vector<std::string> projects_with_open_calls(Database& database) {
  std::vector<std::string> names;
  Rows rows = database.query(
      "SELECT name FROM projects WHERE iif(json_valid(memory), json_type(memory, '$.episode'), '') "
      "= 'object'");
  for (std::string name; rows.next(name);) names.push_back(name);
  return names;
}

SourceId register_import(Database& database, ProjectId project, const Source* joined) {
  database.run(
      "INSERT INTO sources (project, name, origin) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
      project, joined != nullptr ? joined->name : "", import_origin(joined));
  return *find_import(database, project, joined);
}

void require_new_sync(Database& database, SourceId source) {
  database.run("UPDATE sources SET filters = '' WHERE id = ?", source);
}

void note_unfinished_poll(Database& database, SourceId source) {
  database.run("UPDATE sources SET unfinished = 1 WHERE id = ? AND NOT unfinished", source);
}

void save_advisor_state(Database& database, ProjectId project, const AdvisorState& state) {
  database.run("UPDATE projects SET memory = ? WHERE id = ?", to_stored_text(state), project);
}

void save_error(Database& database, const std::string& project, const std::string& error) {
  database.run("UPDATE projects SET error = ? WHERE name = ?", error, project);
}

void save_scope(Database& database, SourceId source, int scope) {
  database.run("UPDATE sources SET scope = ?1 WHERE id = ?2 AND scope IS NOT ?1", scope, source);
}

void note_sync_begun(Database& database, ProjectId project, SourceId source, Instant at,
                     Instant floor) {
  database.run("UPDATE projects SET first_sync = ? WHERE id = ? AND first_sync IS NULL", at,
               project);
  database.run("UPDATE sources SET floor = ? WHERE id = ?", floor, source);
}

void note_clock(Database& database, ProjectId project, Instant now) {
  database.run("UPDATE projects SET first_sync = ?1 WHERE id = ?2 AND first_sync > ?1 + 86400", now,
               project);
}

void note_good_poll(Database& database, SourceId source, Instant at, const Wait& wait) {
  database.run(
      "UPDATE sources SET synced = 1, unfinished = 0, last_good = ?, failing_since = NULL, error = "
      "'', wait_from = ?, wait_until = ? WHERE id = ?",
      at, wait.from, wait.until, source);
}

void note_failed_poll(Database& database, SourceId source, Instant at, const std::string& error,
                      const Wait& wait) {
  database.run(
      "UPDATE sources SET failing_since = min(coalesce(failing_since, ?1), ?1), error = ?, "
      "failures = failures + 1, wait_from = ?, wait_until = ? WHERE id = ?",
      at, error, wait.from, wait.until, source);
}

void note_doubtful_poll(Database& database, SourceId source, Instant at, const std::string& doubt) {
  note_failed_poll(database, source, at, doubt, {});
  database.run("UPDATE sources SET synced = 1, unfinished = 0 WHERE id = ?", source);
}

void note_reported(Database& database, SourceId source, bool failing) {
  database.run("UPDATE sources SET reported_failing = ? WHERE id = ?", failing, source);
}

}  // namespace regroup
