#include "connectors/base/text.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace regroup {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

template <typename Number>
std::optional<Number> parse_whole(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::string_view trim(std::string_view text) {
  const auto is_blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  constexpr std::string_view no_break = "\u00a0";
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : no_break.size());
  }
  return text;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, text.find(separator));
    if (!trim(piece).empty()) pieces.emplace_back(trim(piece));
    text.remove_prefix(std::min(text.size(), piece.size() + 1));
  }
  return pieces;
}

std::string join(std::span<const std::string> pieces, std::string_view separator) {
  std::string joined;
  for (const std::string& piece : pieces) {
    joined.append(&piece == pieces.data() ? "" : separator).append(piece);
  }
  return joined;
}

bool is_one_of(std::string_view text, std::span<const std::string> names) {
  const std::string key = fold_case(text);
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& name) { return fold_case(name) == key; });
}

bool matches_any(std::string_view text, std::span<const std::string> patterns) {
  const std::string key = fold_case(text);
  return std::any_of(patterns.begin(), patterns.end(), [&](const std::string& pattern) {
    // Brackets stay literal, as in "dependabot[bot]".
    const std::string plain =
        replace_all(replace_all(fold_case(pattern), "\\", "\\\\"), "[", "\\[");
    return fnmatch(plain.c_str(), key.c_str(), 0) == 0;
  });
}

std::optional<double> parse_number(std::string_view text) {
  const std::optional<double> value = parse_whole<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<long long> parse_integer(std::string_view text) {
  return parse_whole<long long>(text);
}

std::string grouped(long long number) {
  std::string text = std::to_string(number);
  const std::size_t sign = number < 0 ? 1 : 0;
  for (std::size_t end = text.size(); end > sign + 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

std::string counted(long long number, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

std::string shell_word(const std::string& text) {
  const bool plain =
      !text.empty() && lowercase(text).find_first_not_of(
                           "abcdefghijklmnopqrstuvwxyz0123456789_-./") == std::string::npos;
  return plain ? text : "'" + replace_all(text, "'", R"('\'')") + "'";
}

std::string rounded(double number) {
  const double size = std::abs(number);
  if (size >= 999.95 && size < 1e15) return grouped(std::llround(number));
  if (size >= 1)
    return fmt::format("{:g}",
                       std::round(number * (size < 100 ? 100 : 10)) / (size < 100 ? 100 : 10));
  if (size < 1e-9) return "0";  // What is left of a zero after rounding errors.
  if (size >= 1e-4 || std::isnan(size)) return fmt::format("{:.3g}", number);
  std::string digits =
      fmt::format("{:.{}f}", number, 2 - static_cast<int>(std::floor(std::log10(size))));
  return digits.erase(digits.find_last_not_of('0') + 1);
}

std::string whole(double number) {
  return rounded(std::abs(number) < 0.95 ? *parse_number(fmt::format("{:.1g}", number))
                                         : std::round(number));
}

std::optional<std::string> closest(std::string_view word, std::span<const std::string> candidates) {
  const std::string key = fold_case(word.substr(0, 100));
  std::optional<std::string> best;
  std::size_t least = 2 + key.size() / 5;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(key, fold_case(candidate));
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

std::string suggest(std::string_view word, std::span<const std::string> candidates) {
  if (const auto meant = closest(word, candidates)) return "did you mean \"" + *meant + "\"?";
  constexpr std::size_t most = 24;
  return "use one of: " + join(candidates.first(std::min(most, candidates.size())), ", ") +
         (candidates.size() > most ? ", …" : "");
}

}  // namespace regroup
