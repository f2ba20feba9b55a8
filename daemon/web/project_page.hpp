#pragma once

#include <string>

#include "daemon/advisor/replay.hpp"
#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

[[nodiscard]] std::optional<Replay> replay_for_page(const Project& project, const History& history,
                                                    const std::stop_token& stop = {});

// Both functions below return a self-contained HTML page, and only read the database.

// The page to save as a file. Replays the project's history, which may take seconds.
[[nodiscard]] std::string project_report(Database& database, const Config& config,
                                         const Project& project, Instant now);

// The page for the web server. Uses the given replay, if any.
[[nodiscard]] std::string project_page(Database& database, const Config& config,
                                       const Project& project, Instant now,
                                       const std::optional<Replay>& replayed, bool awaits_replay);

}  // namespace regroup
