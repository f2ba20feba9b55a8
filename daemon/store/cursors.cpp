#include "daemon/store/cursors.hpp"

#include "connectors/base/text.hpp"

namespace regroup {

std::string load_cursor(Database& database, SourceId source) {
  return database.value<std::string>("SELECT cursor FROM cursors WHERE source = ?", source);
}

void load_poll_position(Database& database, SourceId source, PollRequest& request) {
  database.query("SELECT cursor, earlier FROM cursors WHERE source = ?", source)
      .next(request.cursor, request.earlier_cursor);
  Rows rows = database.query(
      "SELECT key, changed_at, attributes FROM filter_matches WHERE source = ?", source);
  std::optional<Instant> changed_at;
  std::string_view attributes;
  for (std::string key; rows.next(key, changed_at, attributes);)
    request.matches.emplace_hint(request.matches.end(), key,
                                 FilterMatch{changed_at, split(attributes, '\n')});
}

void save_poll_position(Database& database, SourceId source, const Page& page) {
  database.run(
      "INSERT INTO cursors (source, cursor) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET cursor = ?2 "
      "WHERE cursor != ?2",
      source, page.cursor);
  for (const auto& [key, match] : page.changed_matches) {
    if (match) {
      database.run(
          "REPLACE INTO filter_matches (source, key, changed_at, attributes) VALUES (?, ?, ?, ?)",
          source, key, match->changed_at, join(match->attributes, "\n"));
    } else {
      database.run("DELETE FROM filter_matches WHERE source = ? AND key = ?", source, key);
    }
  }
}

void save_age(Database& database, SourceId source, std::optional<Instant> written_at,
              bool outdated) {
  database.run("UPDATE sources SET written_at = coalesce(?, written_at), outdated = ? WHERE id = ?",
               written_at, outdated, source);
}

void restart_cursor(Database& database, SourceId source) {
  database.run(
      "UPDATE cursors SET earlier = iif(earlier = '', cursor, earlier), cursor = '' WHERE source = "
      "?",
      source);
}

void forget_earlier_cursor(Database& database, SourceId source) {
  database.run("UPDATE cursors SET earlier = '' WHERE source = ?", source);
}

void delete_poll_position(Database& database, SourceId source) {
  database.run("DELETE FROM cursors WHERE source = ?", source);
  database.run("DELETE FROM filter_matches WHERE source = ?", source);
}

}  // namespace regroup
