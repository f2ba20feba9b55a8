#pragma once

#include <string>

#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

// All projects at a glance, from their last recommendations: nothing is computed again.
namespace regroup {

// Lists the projects that are due first.
[[nodiscard]] std::string overview_page(Database& database, const Config& config, Instant now);
// In Prometheus's text format. What is unknown has no sample.
[[nodiscard]] std::string metrics_text(Database& database, const Config& config, Instant now);

struct Gate {
  bool closed = false;  // A call is open, and not snoozed.
  std::string line;
};
[[nodiscard]] Gate gate_of(Database& database, const Project& project, Instant now);

}  // namespace regroup
