#pragma once

#include <filesystem>

#include "daemon/environment.hpp"

namespace regroup {

// Polls, decides and delivers until SIGTERM or SIGINT; SIGHUP reloads `config_file`. With `once`
// it does one round, and returns false if a poll or a delivery failed. Throws if it cannot start.
bool run_service(const std::filesystem::path& config_file, const Environment& environment,
                 bool once);

}  // namespace regroup
