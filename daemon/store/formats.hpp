#pragma once

#include <string_view>

// The script that leads to each format of the database from the one before.
namespace regroup {

// Times are Unix seconds; those of waits, milliseconds.
inline constexpr std::string_view version_1 = R"(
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

inline constexpr std::string_view version_2 = R"sql(
ALTER TABLE events ADD COLUMN backlogged_at INTEGER;
ALTER TABLE events ADD COLUMN resolution TEXT NOT NULL DEFAULT '';
ALTER TABLE events ADD COLUMN priority TEXT NOT NULL DEFAULT '';
ALTER TABLE events ADD COLUMN labels TEXT NOT NULL DEFAULT '';  -- One to a line.
ALTER TABLE events ADD COLUMN closure TEXT NOT NULL DEFAULT 'fixed';
-- How many open faults left the source in the poll in which this one did.
ALTER TABLE events ADD COLUMN left_with INTEGER NOT NULL DEFAULT 0;
ALTER TABLE pending_endings ADD COLUMN certain INTEGER NOT NULL DEFAULT 0;
ALTER TABLE sources ADD COLUMN fault_filters TEXT NOT NULL DEFAULT '';
ALTER TABLE sources ADD COLUMN release_filters TEXT NOT NULL DEFAULT '';
-- Whether its faults were read with their priorities and labels.
ALTER TABLE sources ADD COLUMN graded INTEGER NOT NULL DEFAULT 0;
ALTER TABLE recommendations ADD COLUMN weight REAL;
ALTER TABLE sources ADD COLUMN heir INTEGER;
ALTER TABLE sources ADD COLUMN exodus_since INTEGER;
ALTER TABLE cursors ADD COLUMN earlier TEXT NOT NULL DEFAULT '';
ALTER TABLE recommendations ADD COLUMN listed INTEGER;
ALTER TABLE recommendations ADD COLUMN remaining INTEGER;
ALTER TABLE recommendations ADD COLUMN dismissed INTEGER;
ALTER TABLE recommendations ADD COLUMN ending TEXT;
ALTER TABLE past_episodes ADD COLUMN listed INTEGER;
ALTER TABLE past_episodes ADD COLUMN remaining INTEGER;
ALTER TABLE past_episodes ADD COLUMN dismissed INTEGER;

-- Each call gets its list: the open ones, and the ended ones, which "done --undo" can bring back.
CREATE TEMP TABLE calls AS
  SELECT id AS project, NULL AS past, memory FROM projects
  UNION ALL SELECT project, id, memory_before FROM past_episodes;
DELETE FROM calls WHERE json_extract(memory, '$.episode') IS NULL;
ALTER TABLE calls ADD COLUMN opened;
ALTER TABLE calls ADD COLUMN alert;
UPDATE calls SET opened = CAST(strftime('%s', json_extract(memory, '$.episode.opened')) AS INTEGER);
UPDATE calls SET alert = (SELECT max(id) FROM recommendations
  WHERE project = calls.project AND event = 'coordinate' AND at = calls.opened);

-- Its recommendation names the 200 oldest. The others are the next that were open at the time.
CREATE TEMP TABLE lists AS SELECT calls.rowid AS call, value AS event
  FROM calls, recommendations AS r, json_each(r.reasons, '$.counted') WHERE r.id = alert;
INSERT INTO lists (call, event) SELECT call, id FROM (
  SELECT call, e.id, missing, row_number() OVER (PARTITION BY call ORDER BY e.at, e.id) AS place
  FROM (SELECT call, project, opened, max(at) AS newest, memory,
               json_extract(memory, '$.episode.faults') - count(*) AS missing
        FROM lists JOIN events ON id = event JOIN calls ON calls.rowid = call GROUP BY call)
  JOIN sources USING (project) JOIN events AS e ON e.source = sources.id
  WHERE missing > 0 AND kind = 'fault' AND e.at >= newest
    AND e.id > json_extract(memory, '$.baseline.known_through')
    AND coalesce(closed_at, gone_at, opened + 1) > opened
    AND (call, e.id) NOT IN (SELECT call, event FROM lists))
  WHERE place <= missing;

UPDATE calls SET memory = json_set(memory,
  '$.episode.list', json((SELECT json_group_array(event) FROM lists WHERE call = calls.rowid)),
  '$.episode.progress', json((SELECT json_object('listed', count(*), 'remaining',
      count(*) - count(coalesce(closed_at, gone_at)))
    FROM lists JOIN events ON id = event WHERE call = calls.rowid)),
  '$.episode.acknowledged', CASE WHEN json_extract(memory, '$.episode.acknowledged') THEN
    (SELECT strftime('%Y-%m-%dT%H:%M:%SZ', coalesce(max(a.at), calls.opened), 'unixepoch')
     FROM answers AS a JOIN recommendations AS r ON r.id = recommendation
     WHERE r.project = calls.project AND answer = 'ack') END,
  '$.episode.last_snooze_end', coalesce(json_extract(memory, '$.episode.snoozed_until'),
    (SELECT strftime('%Y-%m-%dT%H:%M:%SZ',
       min(max(until), CAST(strftime('%s', json_extract(calls.memory, '$.judged_at')) AS INTEGER)),
       'unixepoch')
     FROM answers AS a JOIN recommendations AS r ON r.id = recommendation
     WHERE r.project = calls.project AND a.at >= calls.opened)),
  '$.review_at', json_extract(memory, '$.judged_at'));
UPDATE projects SET memory = calls.memory FROM calls WHERE past IS NULL AND project = projects.id;
UPDATE past_episodes SET memory_before = memory FROM calls WHERE past = past_episodes.id;
DROP TABLE calls;
DROP TABLE lists;
ALTER TABLE deliveries ADD COLUMN reached TEXT NOT NULL DEFAULT '';

ALTER TABLE answers ADD COLUMN via TEXT NOT NULL DEFAULT 'cli';
ALTER TABLE answers ADD COLUMN channel TEXT NOT NULL DEFAULT '';
ALTER TABLE answers ADD COLUMN user TEXT NOT NULL DEFAULT '';
CREATE INDEX deliveries_by_message ON deliveries (message_id);

-- How each call's first message should read by now.
CREATE TABLE call_updates (
  thread TEXT PRIMARY KEY,
  stage TEXT NOT NULL,
  note TEXT NOT NULL,
  ended_at INTEGER,
  message TEXT NOT NULL
) STRICT;

-- Those messages, where their channel can find them again. Its times are milliseconds.
CREATE TABLE posts (
  delivery INTEGER PRIMARY KEY REFERENCES deliveries,
  thread TEXT NOT NULL,
  handle TEXT NOT NULL,
  offered INTEGER NOT NULL DEFAULT 0,
  read_at INTEGER NOT NULL,
  edited_at INTEGER NOT NULL DEFAULT 0,
  shown_note TEXT NOT NULL DEFAULT '',
  shown_stage TEXT NOT NULL DEFAULT '',
  settled INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX posts_by_thread ON posts (thread);
CREATE INDEX posts_unsettled ON posts (read_at) WHERE NOT settled;

CREATE TABLE reactions (
  post INTEGER NOT NULL REFERENCES posts,
  kind TEXT NOT NULL,
  who TEXT NOT NULL,
  PRIMARY KEY (post, kind, who)
) STRICT;
)sql";

inline constexpr std::string_view version_3 = R"sql(
-- Version 1.1 could forget that a call's ending was waiting for a poll. So each open call is
-- evaluated again.
UPDATE projects SET memory = json_set(memory, '$.review_at', json_extract(memory, '$.judged_at'))
  WHERE json_valid(memory) AND json_extract(memory, '$.episode') IS NOT NULL;

ALTER TABLE events ADD COLUMN assignee TEXT NOT NULL DEFAULT '';
ALTER TABLE projects ADD COLUMN error TEXT NOT NULL DEFAULT '';
-- For max_age: the last push or write of a file, and whether its age is all that is wrong.
ALTER TABLE sources ADD COLUMN written_at INTEGER;
ALTER TABLE sources ADD COLUMN outdated INTEGER NOT NULL DEFAULT 0;

-- Why each open fault passed its source's filter. The keys of the attributes are one to a line.
CREATE TABLE filter_matches (
  source INTEGER NOT NULL REFERENCES sources,
  key TEXT NOT NULL,
  changed_at INTEGER,
  attributes TEXT NOT NULL,
  PRIMARY KEY (source, key)
) STRICT, WITHOUT ROWID;

-- The pauses that servers have asked for. channel_rests keeps only the channels that are gone.
CREATE TABLE pauses (
  key TEXT PRIMARY KEY,
  wait_from INTEGER NOT NULL,
  wait_until INTEGER NOT NULL
) STRICT;
INSERT INTO pauses SELECT 'send ' || channel || ' ' || version, wait_from, wait_until
  FROM channel_rests WHERE wait_from < wait_until;
DELETE FROM channel_rests WHERE gone = '';
ALTER TABLE channel_rests DROP COLUMN wait_from;
ALTER TABLE channel_rests DROP COLUMN wait_until;

-- Where the last attempt went, as Channel::destination.
ALTER TABLE deliveries ADD COLUMN destination TEXT NOT NULL DEFAULT '';
-- A refused delivery is tried again when its wait is over, unless wait_until is 0.
UPDATE deliveries SET wait_until = (event = 'coordinate') WHERE state = 'refused';

-- The faults that an update names, and those that a post shows.
ALTER TABLE call_updates ADD COLUMN named TEXT NOT NULL DEFAULT '';
ALTER TABLE posts ADD COLUMN shown_named TEXT NOT NULL DEFAULT '';
-- The start of the last successful read of a post's reactions, and the error of any read since.
ALTER TABLE posts ADD COLUMN good_read_at INTEGER NOT NULL DEFAULT 0;
ALTER TABLE posts ADD COLUMN read_error TEXT NOT NULL DEFAULT '';
UPDATE posts SET good_read_at = read_at;
-- The message that tells the room of the ending, where the post itself cannot show it.
ALTER TABLE posts ADD COLUMN ending_notice INTEGER REFERENCES deliveries;
-- Whether the call's whole list was queued for the post's thread.
ALTER TABLE posts ADD COLUMN has_list INTEGER NOT NULL DEFAULT 0;
-- A call in a channel that cannot edit is now a post too, with an empty handle.
INSERT OR IGNORE INTO posts (delivery, thread, handle, read_at, shown_note, shown_stage)
  SELECT id, thread, '', 0, note, stage FROM call_updates JOIN deliveries ON message_id = thread
  WHERE ended_at IS NULL AND state = 'delivered';
-- When the reaction was given, if the service says.
ALTER TABLE reactions ADD COLUMN at INTEGER;
)sql";

}  // namespace regroup
