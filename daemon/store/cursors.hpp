#pragma once

#include <string>

#include "daemon/store/projects.hpp"

// Where each source stands. The functions that write do so within the caller's transaction.
namespace regroup {

[[nodiscard]] std::string load_cursor(Database& database, SourceId source);
// Fills in the request's cursors and matches.
void load_poll_position(Database& database, SourceId source, PollRequest& request);
void save_poll_position(Database& database, SourceId source, const Page& page);
// `outdated` says that the source's `max_age` is all that makes it fail.
void save_age(Database& database, SourceId source, std::optional<Instant> written_at,
              bool outdated);

// Empties the cursor, and keeps what it was as the earlier one until `forget_earlier_cursor`.
void restart_cursor(Database& database, SourceId source);
void forget_earlier_cursor(Database& database, SourceId source);
void delete_poll_position(Database& database, SourceId source);

}  // namespace regroup
