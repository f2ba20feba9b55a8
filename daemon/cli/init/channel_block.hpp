#pragma once

#include "daemon/cli/command.hpp"
#include "daemon/cli/init/block.hpp"

namespace regroup::init {

// The keys of the one channel, from the options or from questions. Its secret is only ever the
// name of a variable.
[[nodiscard]] Block channel_block(Invocation& args);

}  // namespace regroup::init
