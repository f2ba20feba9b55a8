#pragma once

#include <memory>
#include <string>

#include "connectors/sources/builds/failure_ledger.hpp"

namespace regroup::file {

// The new reports of a poll are one build, until a test comes up that its leg already has.
[[nodiscard]] std::shared_ptr<const Feed> report_feed(std::string pattern, FailureRules rules);

}  // namespace regroup::file
