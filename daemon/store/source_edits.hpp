#pragma once

#include "daemon/store/projects.hpp"

// How stored history follows its source through edits of the settings. All write within the
// caller's transaction, and are for the daemon alone: a command may have read a newer
// configuration than the one in force.
namespace regroup {

// Keeps a source that was renamed, or whose server has moved, and starts a new sync where the
// settings ask for one.
void adopt_sources(Database& database, const Project& project);

// The project's stored sources that are no longer configured. A source that replaces them
// inherits the events that it finds again.
[[nodiscard]] std::vector<SourceId> former_sources(Database& database,
                                                   const StoredProject& project);

// At the end of a sync: decides what becomes of the events that it did not find again.
void settle_sync(Database& database, const Source& source, const SourceState& state, Instant now);

}  // namespace regroup
