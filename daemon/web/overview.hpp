#pragma once

#include <string>

#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

// All projects, with those that need a person first.
[[nodiscard]] std::string overview_page(Database& database, const Config& config, Instant now);

}  // namespace regroup
