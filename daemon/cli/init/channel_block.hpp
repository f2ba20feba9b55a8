#pragma once

#include "daemon/cli/command.hpp"
#include "daemon/cli/init/block.hpp"

namespace regroup::init {

// The keys of the first channel, from the options or from questions. A secret is written only as
// the name of an environment variable.
[[nodiscard]] Block channel_block(Invocation& args);

}  // namespace regroup::init
