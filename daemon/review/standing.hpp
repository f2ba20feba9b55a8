#pragma once

#include "connectors/base/json.hpp"
#include "daemon/review/snapshot.hpp"

namespace regroup {

// Where a project stands: what `status` prints and the report shows. Unknown numbers are null.
[[nodiscard]] Json standing_of(Database& database, const Project& project, const Snapshot& snapshot,
                               const Json& reasons, Instant now);

// For reading back what was built as JSON.
[[nodiscard]] JsonView view_of(const Json& json);

}  // namespace regroup
