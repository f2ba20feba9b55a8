#pragma once

#include <string>

#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

// Whether CI should let feature work through, and why.
struct Gate {
  bool closed = false;
  std::string line;
};
[[nodiscard]] Gate gate_of(Database& database, const Project& project, Instant now);

}  // namespace regroup
