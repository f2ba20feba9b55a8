#pragma once

#include <string>
#include <string_view>

namespace regroup {

// Writes a zip archive to `path`. Blank lines part its files, and each begins with a line that
// names it. Returns false if the archive cannot be made.
[[nodiscard]] bool write_zip(const std::string& path, std::string_view parts);

}  // namespace regroup
