#pragma once

#include "connectors/sources/polling/source.hpp"
#include "daemon/store/projects.hpp"

// What a poll leaves in the database.
namespace regroup {

struct PollPlace {
  ProjectId project{};
  SourceState source;  // As it was when the poll began.
  Instant began;
  std::vector<SourceId> former;  // During a sync, the sources whose events it may take over.
  // If the poll took answers that other polls had fetched, it is only as recent as the oldest.
  std::optional<Moment> oldest_shared_answer{};
};

// Commits a page's events together with its cursor. The last page also completes the poll.
// Returns why a complete poll is not to be trusted, if it is not.
std::optional<std::string> record_page(Database& database, const Source& settings,
                                       const PollPlace& place, const PollRequest& request,
                                       const Page& page, Moment now);

void record_failure(Database& database, const PollPlace& place, const PollError& error, Moment now);

}  // namespace regroup
