#pragma once

#include <string>

#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

// In Prometheus's text format. What is unknown has no sample.
[[nodiscard]] std::string metrics_text(Database& database, const Config& config, Instant now,
                                       bool last_reload_succeeded);

}  // namespace regroup
