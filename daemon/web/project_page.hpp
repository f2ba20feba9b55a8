#pragma once

#include <string>

#include "daemon/advisor/replay.hpp"
#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

// Both give one self-contained page, and only read.

// For a file. It replays the project's history, which may take seconds.
[[nodiscard]] std::string project_report(Database& database, const Config& config,
                                         const Project& project, Instant now);

// For the listener, with the replay that is at hand, if any.
[[nodiscard]] std::string project_page(Database& database, const Config& config,
                                       const Project& project, Instant now,
                                       const std::optional<Replay>& replayed, bool awaits_replay);

}  // namespace regroup
