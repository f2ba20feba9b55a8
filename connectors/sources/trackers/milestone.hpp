#pragma once

#include <string>

#include "connectors/sources/trackers/tracker.hpp"

namespace regroup {

// The number of items in the milestone `name`. If none has that name, the milestone `id` was
// renamed, and is taken. `id` is set to the one that was found. Throws PollFailure.
[[nodiscard]] int read_milestone_size(const Tracker& tracker, Api& api, const std::string& name,
                                      std::string& id);

}  // namespace regroup
