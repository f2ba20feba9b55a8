#pragma once

#include <string>
#include <string_view>

namespace regroup {

// A report's path, with "#" for what changes from build to build: numbers, dates and hashes. The
// version of a platform stays, as in "py311" or "jdk-17".
[[nodiscard]] std::string without_build_ids(std::string_view path);

}  // namespace regroup
