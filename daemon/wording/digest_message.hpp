#pragma once

#include "daemon/wording/messages.hpp"

namespace regroup {

// The project must have a digest.
[[nodiscard]] Message digest_message(const Config& config, const Project& project,
                                     const Snapshot& snapshot, WorkList& work, Instant now);

}  // namespace regroup
