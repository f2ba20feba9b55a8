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

// Neither writes. Call them within a transaction, for one consistent view.
// The stored side alone, with `advice` left empty.
[[nodiscard]] Snapshot load_snapshot(Database& database, const Config& config,
                                     const Project& project, Instant now);
[[nodiscard]] Snapshot take_snapshot(Database& database, const Config& config,
                                     const Project& project, Instant now,
                                     bool being_polled = false);

}  // namespace regroup
