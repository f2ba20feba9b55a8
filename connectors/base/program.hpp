#pragma once

#include <stop_token>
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
// outlasts `timeout`, prints over 64 MiB, or is ended by `stop`.
[[nodiscard]] ProgramResult run_program(std::vector<std::string> words, Seconds timeout,
                                        const std::stop_token& stop = {});

}  // namespace regroup
