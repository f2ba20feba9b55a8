#include "connectors/files/report_leg.hpp"

#include <algorithm>
#include <cctype>
#include <vector>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

bool is_platform(std::string_view word) {
  static const std::vector<std::string> platforms = split(
      "py python pypy java jdk node go ruby php net dotnet gcc clang msvc win x arm "
      "pg postgres mysql django rails",
      ' ');
  return is_one_of(word, platforms);
}

std::size_t length_of_run(std::string_view text, int (*belongs)(int)) {
  return std::find_if(text.begin(), text.end(),
                      [&](unsigned char letter) { return belongs(letter) == 0; }) -
         text.begin();
}

}  // namespace

std::string without_build_ids(std::string_view path) {
  std::string kept;
  std::string_view word;  // The preceding word, if at most a dash follows it.
  while (!path.empty()) {
    std::size_t length = length_of_run(path, isalnum);
    const bool starts_token = kept.empty() || isalnum(static_cast<unsigned char>(kept.back())) == 0;
    const bool is_hash = starts_token && length >= 4 && length_of_run(path, isxdigit) == length;
    if (is_hash || Scanner::is_digit(path.front())) {
      if (!is_hash) length = std::min(path.find_first_not_of("0123456789."), path.size());
      if (path[length - 1] == '.') --length;
      const bool is_version =
          !is_hash &&
          (is_platform(word) || (path.starts_with("3.") && (length == 3 || length == 4)));
      kept += is_version ? path.substr(0, length) : "#";
      word = {};
    } else {
      length = std::max<std::size_t>(1, length_of_run(path, isalpha));
      kept += path.substr(0, length);
      if (path.front() != '-' && path.front() != '_') word = path.substr(0, length);
    }
    path.remove_prefix(length);
  }
  return kept;
}

}  // namespace regroup
