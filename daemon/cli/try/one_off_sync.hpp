#pragma once

#include <string>
#include <vector>

#include "daemon/config/project.hpp"
#include "daemon/environment.hpp"
#include "daemon/store/database.hpp"

namespace regroup::trial {

// Reads the project's sources into `database`, back to `floor`, and shows its progress on a
// terminal. Returns the sources' notes. Throws unless every source was read to its end; the error
// then names `token_variable`, which is empty for a local source, where a token would help.
std::vector<std::string> sync_once(Database& database, const Project& project, Instant floor,
                                   const std::string& token_variable,
                                   const Environment& environment);

}  // namespace regroup::trial
