#pragma once

#include <string>
#include <vector>

#include "daemon/environment.hpp"

namespace regroup {

// Runs one command line, without the program's name. Returns the exit status: 0 done, 1 failed at
// run time, 2 wrong usage, configuration or input.
[[nodiscard]] int run_cli(std::vector<std::string> arguments, const Environment& environment);

}  // namespace regroup
