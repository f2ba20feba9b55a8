#pragma once

#include <iosfwd>
#include <map>
#include <string>

#include "daemon/store/projects.hpp"

namespace regroup {

// The ids that get their source's name as a prefix in an export, since an earlier source has them.
[[nodiscard]] std::map<EventId, std::string> prefixed_ids(Database& database,
                                                          const StoredProject& stored);

// Writes the events that count as native CSV, in order of time.
void export_history(Database& database, const Project& project, std::ostream& out);

}  // namespace regroup
