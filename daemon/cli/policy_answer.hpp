#pragma once

#include "connectors/base/json.hpp"
#include "daemon/cli/model_source.hpp"

namespace regroup {

// All that `policy` reports. Throws policy::NoAnswer.
[[nodiscard]] Json policy_answer(const ProjectModel& project);

}  // namespace regroup
