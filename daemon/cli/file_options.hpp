#pragma once

#include "connectors/files/history_file.hpp"
#include "daemon/cli/command.hpp"

namespace regroup {

// The options that say how to read a tracker's export.
[[nodiscard]] HistoryFileOptions file_options(const Invocation& args, const Project& project);

}  // namespace regroup
