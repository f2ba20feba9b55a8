#include "daemon/config/local_source_guess.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <filesystem>
#include <string_view>
#include <system_error>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/file/found_files.hpp"

namespace regroup {
namespace {

constexpr std::string_view file_scheme = "file://";

std::filesystem::file_status status_or_none(const std::filesystem::path& path) {
  std::error_code unreadable;
  return status(path, unreadable);
}

bool is_named_as_report(const std::string& path) {
  return lowercase(path).ends_with(".xml") || lowercase(path).ends_with(".trx");
}

bool is_named_as_data(const std::string& path) {
  return is_named_as_report(path) || lowercase(path).ends_with(".csv");
}

bool is_top_of_clone(const std::filesystem::path& folder) {
  const auto has = [&](const char* name) { return exists(status_or_none(folder / name)); };
  return has(".git") || (has("HEAD") && has("objects"));
}

// Empty if the folder holds nothing that a file source reads.
std::string pattern_of_files_in(const std::filesystem::path& folder) {
  for (const char* files : {"**/*.trx", "**/*.xml", "*.csv"}) {
    if (std::string pattern = (folder / files).string(); !file::find_files(pattern).empty())
      return pattern;
  }
  return "";
}

SourceGuess guess_clone(const std::filesystem::path& folder) {
  if (!is_directory(status_or_none(folder))) {
    throw InputError(
        one_line(fmt::format("{} is no folder; give the path of a git clone", folder.string())));
  }
  const std::filesystem::path named = folder.filename() == ".git" ? folder.parent_path() : folder;
  return {"git",
          (named.extension() == ".git" ? named.stem() : named.filename()).string(),
          {{"path", folder.string()}},
          "commits",
          "",
          "regroup never fetches. To count tags, write releases: {from: tags, pattern: \"v*\"}"};
}

SourceGuess guess_files(const std::string& pattern) {
  if (is_named_as_report(pattern)) {
    return {
        "file",
        "",
        {{"path", pattern}},
        "",
        "tests",
        "A test is a fault once it fails twice in a row; or write faults: {builds_in_a_row: 1}"};
  }
  return {
      "file",
      "",
      {{"path", pattern}},
      "true",
      "true",
      "Native CSV or a tracker's export. To hear when it is no longer written, add max_age: 3d"};
}

}  // namespace

const std::vector<std::string>& local_source_types() {
  static const std::vector<std::string> types{"git", "file"};
  return types;
}

bool is_local_place(const std::string& place) {
  if (place.starts_with('/') || place.starts_with('.') || place.starts_with(file_scheme))
    return true;
  // github.com/acme/app stays an address, even beside a clone in a folder of that name.
  const std::size_t slash = place.find('/');
  if (slash != std::string::npos && place.find_first_of(".:") < slash)
    return is_regular_file(status_or_none(place));
  return exists(status_or_none(place)) || is_named_as_data(place);
}

SourceGuess guess_local_source(const std::string& place, const std::string& type) {
  const bool is_file_url = place.starts_with(file_scheme);
  // The error does not quote `place`, since an address may hold a login.
  if (place.empty() ||
      (!is_file_url && place.find(':') < place.find('/') && !exists(status_or_none(place)))) {
    throw InputError(
        fmt::format("a {} source reads a path of this machine; give that, and not an address",
                    type.empty() ? "local" : type));
  }
  std::filesystem::path path =
      std::filesystem::absolute(is_file_url ? url_decode(place.substr(file_scheme.size())) : place)
          .lexically_normal();
  if (!path.has_filename()) path = path.parent_path();
  if (type == "git" || (type.empty() && is_top_of_clone(path))) return guess_clone(path);
  const std::filesystem::file_status found = status_or_none(path);
  // A file or folder may be absent until the first build writes it.
  if (!is_directory(found) && (exists(found) || is_named_as_data(path.string())))
    return guess_files(path.string());
  if (!exists(found) && type.empty()) {
    throw InputError(
        one_line(fmt::format("{}: there is no such file or folder; check the path, or add --type "
                             "file if it is yet to be written",
                             path.string())));
  }
  if (!exists(found) && (path.has_extension() || path.filename().string().ends_with('*')))
    return guess_files(path.string());
  if (const std::string pattern = pattern_of_files_in(path); !pattern.empty())
    return guess_files(pattern);
  return type.empty() ? SourceGuess{} : guess_files((path / "**/*.xml").string());
}

}  // namespace regroup
