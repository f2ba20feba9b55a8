#pragma once

// Slow to compile, so only .cpp files include it.

#include <map>
#include <string>
#include <vector>

#include "connectors/base/json_fields.hpp"
#include "connectors/sources/polling/source.hpp"
#include "connectors/sources/polling/tracker_state.hpp"

namespace regroup {

// How far a source has been read. The store keeps it as JSON text.
struct Cursor {
  int format = 3;  // The format of the database in which this shape first appeared.
  std::string server_variant;
  TrackerState tracker;
  std::vector<std::string> notes;     // What the source passed over or mended without failing.
  std::map<std::string, Json> feeds;  // Each feed's position, by the feed's name.
  // For a feed that begins a new sync after an edit: its position from before the edit.
  Json before_edit = Json::object();

  // An empty object at first.
  Json& position(FeedName feed) {
    return feeds.try_emplace(std::string(name_of(feed)), Json::object()).first->second;
  }
};

REGROUP_JSON_FIELDS(Attribute, kind, id, name)
REGROUP_JSON_FIELDS(TrackerState::KnownAttribute, attribute, example_id)
REGROUP_JSON_FIELDS(TrackerState::Version, name, id, at)
REGROUP_JSON_FIELDS(TrackerState, project_id, fault_filter, attributes, versions)
REGROUP_JSON_FIELDS(Cursor, format, server_variant, tracker, notes, feeds, NOT_STORED(before_edit))

// Converts a cursor of database format 1 or 2. Those held the matches of the open faults, which go
// into `page`.
[[nodiscard]] Cursor convert_old_cursor(Json feeds, const Source& source, Instant now, Page& page);

}  // namespace regroup
