#pragma once

#include <span>

#include "connectors/base/json.hpp"
#include "daemon/report/status.hpp"

namespace regroup {

// The folded parts at the end of project.html: the fits, their tests, the inputs and the journal.
[[nodiscard]] Json details_view(Database& database, const Project& project,
                                const Snapshot& snapshot, const Status& status,
                                std::span<const Recommendation> recommendations, Instant now);

}  // namespace regroup
