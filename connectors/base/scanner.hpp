#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace regroup {

// Consumes a text from the front. A call that does not match consumes nothing.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] std::string_view rest() const { return rest_; }

  bool take(std::string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  // The longest run of the given characters.
  std::string_view take_any(std::string_view characters) {
    return take_front(rest_.find_first_not_of(characters));
  }

  // Everything before the first of the given characters.
  std::string_view take_until(std::string_view characters) {
    return take_front(rest_.find_first_of(characters));
  }

  // A number of `least` to `most` digits; `most` is under ten.
  std::optional<int> take_number(std::size_t least, std::size_t most) {
    int value = 0;
    std::size_t length = 0;
    for (; length < most && length < rest_.size() && is_digit(rest_[length]); ++length) {
      value = value * 10 + (rest_[length] - '0');
    }
    if (length < least) return std::nullopt;
    rest_.remove_prefix(length);
    return value;
  }

  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static constexpr std::string_view digits = "0123456789";

 private:
  std::string_view take_front(std::size_t length) {
    const std::string_view front = rest_.substr(0, length);
    rest_.remove_prefix(front.size());
    return front;
  }

  std::string_view rest_;
};

}  // namespace regroup
