#include "daemon/store/schema.hpp"

#include <fmt/format.h>

#include <array>

namespace regroup {
namespace {

constexpr int application_id = 0x72677270;  // "rgrp"

// Times are Unix seconds; those of waits, milliseconds.
constexpr std::string_view version_1 = R"(
CREATE TABLE projects (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  first_sync INTEGER,
  revision INTEGER NOT NULL DEFAULT 0,
  memory TEXT NOT NULL DEFAULT '{}'
) STRICT;

CREATE TABLE sources (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  name TEXT NOT NULL,
  origin TEXT NOT NULL,
  filters TEXT NOT NULL DEFAULT '',
  generation INTEGER NOT NULL DEFAULT 0,
  floor INTEGER,
  synced INTEGER NOT NULL DEFAULT 0,
  unfinished INTEGER NOT NULL DEFAULT 0,
  scope INTEGER,
  last_good INTEGER,
  failing_since INTEGER,
  error TEXT NOT NULL DEFAULT '',
  failures INTEGER NOT NULL DEFAULT 0,
  reported_failing INTEGER NOT NULL DEFAULT 0,
  wait_from INTEGER NOT NULL DEFAULT 0,
  wait_until INTEGER NOT NULL DEFAULT 0,
  UNIQUE (project, name, origin)
) STRICT;

CREATE TABLE cursors (
  source INTEGER PRIMARY KEY REFERENCES sources,
  cursor TEXT NOT NULL
) STRICT;

CREATE TABLE events (
  id INTEGER PRIMARY KEY,
  source INTEGER NOT NULL REFERENCES sources,
  kind TEXT NOT NULL CHECK (kind IN ('release', 'fault')),
  key TEXT NOT NULL,
  at INTEGER NOT NULL,
  closed_at INTEGER,
  gone_at INTEGER,
  changed_at INTEGER,
  title TEXT NOT NULL,
  label TEXT NOT NULL,
  link TEXT NOT NULL,
  revision INTEGER NOT NULL,
  generation INTEGER NOT NULL,
  UNIQUE (source, kind, key)
) STRICT;

CREATE TABLE closed_spells (
  source INTEGER NOT NULL REFERENCES sources,
  event INTEGER NOT NULL REFERENCES events,
  closed_at INTEGER NOT NULL,
  reopened_at INTEGER NOT NULL
) STRICT;
CREATE INDEX closed_spells_by_source ON closed_spells (source);

-- What would lower a count waits here until its poll is complete.
CREATE TABLE pending_endings (
  event INTEGER PRIMARY KEY REFERENCES events,
  source INTEGER NOT NULL REFERENCES sources,
  closed_at INTEGER,
  gone_at INTEGER
) STRICT;
CREATE INDEX pending_endings_by_source ON pending_endings (source);

CREATE TABLE recommendations (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  at INTEGER NOT NULL,
  release INTEGER NOT NULL,
  faults INTEGER NOT NULL,
  threshold REAL,
  state TEXT NOT NULL,
  event TEXT NOT NULL,
  reasons TEXT NOT NULL
) STRICT;
CREATE INDEX recommendations_by_project ON recommendations (project);

CREATE TABLE past_episodes (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  opened_at INTEGER NOT NULL,
  ended_at INTEGER NOT NULL,
  ending TEXT NOT NULL,
  memory_before TEXT NOT NULL
) STRICT;
CREATE INDEX past_episodes_by_project ON past_episodes (project);

CREATE TABLE answers (
  id INTEGER PRIMARY KEY,
  recommendation INTEGER NOT NULL REFERENCES recommendations,
  at INTEGER NOT NULL,
  answer TEXT NOT NULL,
  who TEXT NOT NULL,
  note TEXT NOT NULL,
  until INTEGER
) STRICT;
CREATE INDEX answers_by_recommendation ON answers (recommendation);

CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  recommendation INTEGER REFERENCES recommendations,
  channel TEXT NOT NULL,
  event TEXT NOT NULL,
  message_id TEXT NOT NULL,
  state TEXT NOT NULL DEFAULT 'pending',
  at INTEGER NOT NULL,
  first_attempt INTEGER,
  attempts INTEGER NOT NULL DEFAULT 0,
  failures INTEGER NOT NULL DEFAULT 0,
  detail TEXT NOT NULL DEFAULT '',
  channel_version TEXT NOT NULL DEFAULT '',
  wait_from INTEGER NOT NULL DEFAULT 0,
  wait_until INTEGER NOT NULL DEFAULT 0,
  message TEXT NOT NULL
) STRICT;
CREATE INDEX deliveries_by_project ON deliveries (project);
CREATE INDEX deliveries_by_state ON deliveries (state);

CREATE TABLE channel_rests (
  channel TEXT PRIMARY KEY,
  version TEXT NOT NULL,
  gone TEXT NOT NULL,
  wait_from INTEGER NOT NULL,
  wait_until INTEGER NOT NULL
) STRICT;
)";

std::size_t checked_version(Database& database, std::size_t newest) {
  std::int64_t version = 0;
  int owner = 0;
  int tables = 0;
  database
      .query(
          "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema) FROM "
          "pragma_user_version, pragma_application_id")
      .next(version, owner, tables);
  if (version > static_cast<std::int64_t>(newest)) {
    throw StoreError(
        fmt::format("{}: it was written by a newer regroup (format {}, where this one reads up to "
                    "{}), and was left untouched; upgrade regroup, or restore an older backup",
                    database.path().string(), version, newest));
  }
  if (version < 0 || (owner != application_id && (tables > 0 || version > 0))) {
    throw StoreError(
        fmt::format("{}: it is another program's database, and was left untouched; set database to "
                    "another file",
                    database.path().string()));
  }
  return static_cast<std::size_t>(version);
}

}  // namespace

std::span<const std::string_view> migrations() {
  static constexpr std::array scripts{version_1};
  return scripts;
}

void migrate(Database& database, std::span<const std::string_view> scripts) {
  if (checked_version(database, scripts.size()) == scripts.size()) return;
  Transaction transaction(database, Transaction::Kind::durable);
  // Another process may have been quicker.
  for (const std::string_view script : scripts.subspan(checked_version(database, scripts.size()))) {
    database.execute(std::string(script));
  }
  database.execute(fmt::format("PRAGMA user_version = {}; PRAGMA application_id = {}",
                               scripts.size(), application_id));
  transaction.commit();
}

}  // namespace regroup
