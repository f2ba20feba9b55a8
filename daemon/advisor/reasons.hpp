#pragma once

#include <string>

#include "connectors/base/json.hpp"
#include "daemon/advisor/advisor.hpp"

namespace regroup {

// All that a piece of advice was computed from, and what follows from it. It is stored with each
// recommendation, so fields may be added but never changed.
[[nodiscard]] Json reasons_for(const Project& project, const Advice& advice, Instant now);

// One sentence: what fixing now costs, and what waiting adds.
[[nodiscard]] std::string why(const Project& project, const Advice& advice);

}  // namespace regroup
