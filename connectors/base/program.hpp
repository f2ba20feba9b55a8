#pragma once

#include <string>
#include <vector>

#include "connectors/base/duration.hpp"

namespace regroup {

struct ProgramResult {
  int status = 0;
  std::string out;
  std::string err;
};

// Runs a program from the PATH, without a shell. Throws std::runtime_error if it cannot start,
// outlasts `timeout`, or prints over 64 MiB.
[[nodiscard]] ProgramResult run_program(std::vector<std::string> words, Seconds timeout);

}  // namespace regroup
