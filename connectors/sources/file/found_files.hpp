#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace regroup::file {

struct Found {
  std::string path;
  std::string stamp;  // Changes when the file does.
  std::chrono::sys_time<std::chrono::nanoseconds> written;
};

// Oldest first. `**` stands for any number of folders, none included.
[[nodiscard]] std::vector<Found> find_files(const std::string& pattern);

}  // namespace regroup::file
