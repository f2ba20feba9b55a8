#pragma once

#include "daemon/config/project.hpp"

namespace regroup {

// Reads `costs`, `fault_growth` and `release_process` into a project that has its calendar, start
// and modules already.
void read_model(const Settings& settings, Project& project);

}  // namespace regroup
