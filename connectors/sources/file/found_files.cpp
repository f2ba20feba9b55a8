#include "connectors/sources/file/found_files.hpp"

#include <fmt/format.h>
#include <glob.h>
#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <span>
#include <system_error>
#include <tuple>

#include "connectors/base/handles.hpp"
#include "connectors/sources/api/api.hpp"

namespace regroup::file {

namespace {

std::vector<std::string> glob_paths(const std::string& pattern) {
  glob_t matches{};
  const Handle<glob_t, globfree> owned(&matches);
  const int result = glob(pattern.c_str(), GLOB_NOCHECK, nullptr, &matches);
  if (result != 0) throw PollFailure(fmt::format("cannot search for {}; check path", pattern));
  const std::span paths(matches.gl_pathv, matches.gl_pathc);
  return {paths.begin(), paths.end()};
}

std::string as_pattern(const std::string& path) {
  std::string pattern;
  for (const char letter : path) {
    if (letter == '*' || letter == '?' || letter == '[' || letter == '\\') pattern += '\\';
    pattern += letter;
  }
  return pattern;
}

void expand(const std::string& pattern, std::set<std::string>& paths);

// `rest` in this folder and all below it. Like `*`, it leaves out hidden ones. It looks into a link
// but goes no further, since that may lead in a circle.
void expand_below(const std::filesystem::path& folder, const std::string& rest,
                  std::set<std::string>& paths) {
  expand(as_pattern((folder / "").string()) + rest, paths);
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       !error && entry != end; entry.increment(error)) {
    const std::filesystem::path name = entry->path().filename();
    std::error_code gone;
    if (name.string().starts_with('.') || !entry->is_directory(gone)) continue;
    if (entry->is_symlink(gone))
      expand(as_pattern((folder / name / "").string()) + rest, paths);
    else
      expand_below(folder / name, rest, paths);
  }
}

void expand(const std::string& pattern, std::set<std::string>& paths) {
  const std::size_t stars = ("/" + pattern + "/").find("/**/");
  if (stars == std::string::npos) {
    for (const std::string& path : glob_paths(pattern)) paths.insert(path);
    return;
  }
  const std::string rest = stars + 3 < pattern.size() ? pattern.substr(stars + 3) : "*";
  if (stars == 0) return expand_below({}, rest, paths);
  for (const std::string& folder : glob_paths(pattern.substr(0, stars)))
    expand_below(folder, rest, paths);
}

}  // namespace

std::vector<Found> find_files(const std::string& pattern) {
  std::set<std::string> paths;
  expand(pattern, paths);
  std::vector<Found> files;
  for (const std::string& path : paths) {
    struct stat file {};
    if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) continue;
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
