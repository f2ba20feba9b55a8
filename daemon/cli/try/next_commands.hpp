#pragma once

#include <string>
#include <vector>

#include "daemon/cli/command.hpp"

namespace regroup::trial {

// The shell commands that set up what `args` has tried: `init`, and with `by_import` an `import`
// of the file. The argument URL must hold no secret.
[[nodiscard]] std::vector<std::string> next_commands(const Invocation& args, const Project& project,
                                                     bool by_import);

}  // namespace regroup::trial
