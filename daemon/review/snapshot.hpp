#pragma once

#include "daemon/advisor/advisor.hpp"
#include "daemon/config/config.hpp"
#include "daemon/store/projects.hpp"

namespace regroup {

// A project as stored, with what the advisor makes of it now.
struct Snapshot {
  StoredProject stored;
  History history;
  Advice advice;
};

// Writes nothing. Call it within a transaction, for one consistent view.
[[nodiscard]] Snapshot take_snapshot(Database& database, const Config& config,
                                     const Project& project, Instant now,
                                     bool being_polled = false);

}  // namespace regroup
