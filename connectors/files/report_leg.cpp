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

bool is_calendar_word(std::string_view word) {
  static const std::vector<std::string> words = split(
      "jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july "
      "august september october november december mon tue wed thu fri sat sun monday tuesday "
      "wednesday thursday friday saturday sunday am pm",
      ' ');
  return is_one_of(word, words);
}

int is_token_letter(int letter) { return letter == '#' ? 1 : isalnum(letter); }

// A name that people chose is made of words. A random one changes between small letters, capitals
// and numbers at every second letter or sooner, or has several numbers in its middle.
bool looks_random(std::string_view token) {
  std::size_t runs = 0;
  int inner_numbers = 0;
  for (Scanner text(token); !text.done(); ++runs) {
    const std::string_view number = text.take_any("#0123456789");
    inner_numbers += number == "#" && !text.done() ? 1 : 0;
    if (!number.empty()) continue;
    const std::size_t capitals = text.take_any("ABCDEFGHIJKLMNOPQRSTUVWXYZ").size();
    if (capitals < 2) text.take_any("abcdefghijklmnopqrstuvwxyz");
  }
  return (runs >= 4 && token.size() < 2 * runs) || (inner_numbers >= 2 && token.size() >= 5);
}

// As mktemp and Python's tempfile name them.
bool is_temporary(std::string_view folder) {
  return folder.starts_with("tmp") && folder.size() > 5;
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

std::string without_passing_words(std::string_view path) {
  const std::string last = last_attempt_of(path);
  std::string kept;
  for (std::string_view rest = last; !rest.empty();) {
    const std::size_t slash = rest.find('/');
    const bool in_folder = slash != std::string_view::npos;
    const std::size_t token = length_of_run(rest, is_token_letter);
    std::size_t length = std::max<std::size_t>(1, length_of_run(rest, isalpha));
    bool passes = rest.front() == '#' || is_calendar_word(rest.substr(0, length));
    if (in_folder && (kept.empty() || kept.back() == '/') && is_temporary(rest.substr(0, slash))) {
      length = slash;
      passes = true;
    } else if (in_folder && looks_random(rest.substr(0, token))) {
      length = token;
      passes = true;
    }
    if (!passes)
      kept += rest.substr(0, length);
    else if (!kept.ends_with('#'))
      kept += '#';
    rest.remove_prefix(length);
  }
  return kept;
}

std::string last_attempt_of(std::string_view path) {
  const std::size_t start = ("/" + std::string(path)).rfind("/Retries/");
  if (start == std::string::npos) return std::string(path);
  Scanner text(path.substr(start));
  text.take("Retries/");
  text.take_until("/");
  const bool is_attempt = text.take("/") && !text.take_any("#0123456789").empty() && text.take("/");
  return is_attempt ? std::string(path.substr(0, start)).append(text.rest()) : std::string(path);
}

}  // namespace regroup
