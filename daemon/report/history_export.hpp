#pragma once

#include <iosfwd>

#include "daemon/config/project.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

// Writes the events that count as native CSV, in order of time.
void export_history(Database& database, const Project& project, std::ostream& out);

}  // namespace regroup
