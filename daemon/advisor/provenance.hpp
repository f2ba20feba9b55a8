#pragma once

#include "connectors/base/json.hpp"
#include "daemon/advisor/advisor.hpp"

namespace regroup {

// The fits, and every input marked as configured, default or fitted.
[[nodiscard]] Json provenance_of(const Project& project, const Advice& advice);

}  // namespace regroup
