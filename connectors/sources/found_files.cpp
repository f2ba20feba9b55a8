#include "connectors/sources/found_files.hpp"

#include <fmt/format.h>
#include <glob.h>
#include <sys/stat.h>

#include <algorithm>
#include <span>
#include <tuple>

#include "connectors/base/handles.hpp"
#include "connectors/sources/polling/api.hpp"

namespace regroup::file {

std::vector<Found> find_files(const std::string& pattern) {
  glob_t matches{};
  const Handle<glob_t, globfree> owned(&matches);
  const int result = glob(pattern.c_str(), GLOB_NOCHECK, nullptr, &matches);
  if (result != 0) throw PollFailure(fmt::format("cannot search for {}; check path", pattern));
  std::vector<Found> files;
  for (const char* path : std::span(matches.gl_pathv, matches.gl_pathc)) {
    struct stat file {};
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode)) continue;
    const auto written =
        std::chrono::seconds{file.st_mtim.tv_sec} + std::chrono::nanoseconds{file.st_mtim.tv_nsec};
    files.push_back({path, fmt::format("{} {} {}", path, written.count(), file.st_size),
                     decltype(Found::written){written}});
  }
  std::sort(files.begin(), files.end(), [](const Found& a, const Found& b) {
    return std::tie(a.written, a.path) < std::tie(b.written, b.path);
  });
  return files;
}

}  // namespace regroup::file
