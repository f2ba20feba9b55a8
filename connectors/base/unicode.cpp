#include "connectors/base/unicode.hpp"

#include <algorithm>
#include <array>

namespace regroup {

char32_t take_code_point(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const std::string_view tail = text.substr(1);
  text = tail;
  if (lead < 0x80) return lead;
  const std::size_t following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || tail.size() < following) return replacement_character;
  char32_t value = lead & (0x3FU >> following);
  for (const char byte : tail.substr(0, following)) {
    if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80) return replacement_character;
    value = value << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  if (value < least.at(following - 1) || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
    return replacement_character;
  }
  text.remove_prefix(following);
  return value;
}

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  unsigned following = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> following) | (code_point >> (6 * following)));
  while (following-- > 0)
    text += static_cast<char>(0x80U | (code_point >> (6 * following) & 0x3FU));
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t before = text.size();
    if (take_code_point(text) == replacement_character && before - text.size() == 1) return false;
  }
  return true;
}

std::string one_line(std::string_view text) {
  std::string line;
  line.reserve(text.size());
  while (!text.empty()) {
    const char32_t c = take_code_point(text);
    const bool control = c < 0x20 || (c >= 0x7F && c <= 0x9F);
    const bool reorders = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    if (c == '\r' && text.starts_with('\n')) continue;
    if (c == '\r' || c == '\n' || c == '\t' || c == 0x2028 || c == 0x2029) {
      line += ' ';
    } else if (!control && !reorders) {
      append_utf8(line, c);
    }
  }
  return line;
}

std::string shorten(std::string_view text, std::size_t most) {
  std::string_view rest = text;
  std::size_t kept = 0;  // Bytes that leave room for the ellipsis.
  for (std::size_t units = 0; !rest.empty();) {
    units += take_code_point(rest) > 0xFFFF ? 2 : 1;
    if (units > most) return std::string(text.substr(0, kept)) + "…";
    if (units < most) kept = text.size() - rest.size();
  }
  return std::string(text);
}

std::size_t display_width(std::string_view text) {
  // The main wide blocks; wcwidth would need a UTF-8 locale, which a service does not have.
  constexpr std::array<std::pair<char32_t, char32_t>, 7> wide{{{0x1100, 0x115F},
                                                               {0x2E80, 0xA4CF},
                                                               {0xAC00, 0xD7A3},
                                                               {0xF900, 0xFAFF},
                                                               {0xFF00, 0xFF60},
                                                               {0x1F300, 0x1FAFF},
                                                               {0x20000, 0x3FFFD}}};
  std::size_t width = 0;
  while (!text.empty()) {
    const char32_t c = take_code_point(text);
    if ((c >= 0x300 && c <= 0x36F) || (c >= 0x200B && c <= 0x200D) || c == 0xFE0F) continue;
    const auto holds = [c](const auto& range) { return c >= range.first && c <= range.second; };
    width += std::any_of(wide.begin(), wide.end(), holds) ? 2 : 1;
  }
  return width;
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      default:
        escaped += c;
    }
  }
  return escaped;
}

}  // namespace regroup
