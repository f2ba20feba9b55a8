#pragma once

#include <string>

#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

enum class PageUse { file, served };

// One self-contained page. It only reads.
[[nodiscard]] std::string project_page(Database& database, const Config& config,
                                       const Project& project, Instant now, PageUse use);

}  // namespace regroup
