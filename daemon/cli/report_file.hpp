#pragma once

#include <string>

#include "daemon/cli/command.hpp"

namespace regroup {

// Writes `page` to the file that --output names. It replaces only an earlier report.
void write_report_file(const Invocation& args, const std::string& page);

}  // namespace regroup
