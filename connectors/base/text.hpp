#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/base/unicode.hpp"

namespace regroup {

// Removes white space, including no-break spaces, from both ends.
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string replace_all(std::string_view text, std::string_view from,
                                      std::string_view to);
// The trimmed pieces that are not empty.
[[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);
[[nodiscard]] std::string join(std::span<const std::string> pieces, std::string_view separator);
// Whether `text` equals one of `names`, as compared by fold_case.
[[nodiscard]] bool is_one_of(std::string_view text, std::span<const std::string> names);
// As is_one_of, where a name may also be a pattern with * and ?.
[[nodiscard]] bool matches_any(std::string_view text, std::span<const std::string> patterns);

// `text` as one word of a shell command.
[[nodiscard]] std::string shell_word(const std::string& text);

// The whole text as a finite number.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);
[[nodiscard]] std::optional<long long> parse_integer(std::string_view text);

// As "2,963".
[[nodiscard]] std::string grouped(long long number);
// As "1 fault" or "2,963 faults".
[[nodiscard]] std::string counted(long long number, std::string_view noun);
// Three or four significant digits, and never an exponent below 10^15.
[[nodiscard]] std::string rounded(double number);

// Rounds to a whole number, but keeps one significant digit of a number below 1.
[[nodiscard]] std::string whole(double number);

// The candidate that `word` most likely misspells, if any.
[[nodiscard]] std::optional<std::string> closest(std::string_view word,
                                                 std::span<const std::string> candidates);
// `did you mean "x"?`, or else `use one of: x, y`.
[[nodiscard]] std::string suggest(std::string_view word, std::span<const std::string> candidates);

}  // namespace regroup
