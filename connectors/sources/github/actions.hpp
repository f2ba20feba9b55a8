#pragma once

#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/forge.hpp"

namespace regroup::github {

// Adds the feed of workflow runs, if `releases` or `faults` takes builds.
void watch_actions(const forge::Repository& repository, const Settings& settings,
                   const std::optional<Selection>& releases, const std::optional<Selection>& faults,
                   Source& source);

}  // namespace regroup::github
