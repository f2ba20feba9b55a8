#include "connectors/base/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>

#include "connectors/base/handles.hpp"

namespace regroup {
namespace {

const utf8proc_uint8_t* utf8_bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

// utf8proc refuses invalid UTF-8, so stray bytes become U+FFFD first.
std::string map_unicode(std::string_view text, int options) {
  std::string valid;
  while (!text.empty()) append_utf8(valid, take_code_point(text));
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(utf8_bytes(valid), std::ssize(valid), &result,
                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE));
  const Handle<utf8proc_uint8_t, std::free> owner(result);
  if (size < 0) throw std::runtime_error(utf8proc_errmsg(size));
  return {reinterpret_cast<const char*>(result), static_cast<std::size_t>(size)};
}

}  // namespace

char32_t take_code_point(std::string_view& text) {
  utf8proc_int32_t code_point = static_cast<unsigned char>(text.front());
  const utf8proc_ssize_t size =
      code_point < 0x80 ? 1 : utf8proc_iterate(utf8_bytes(text), std::ssize(text), &code_point);
  text.remove_prefix(size > 0 ? static_cast<std::size_t>(size) : 1);
  return size > 0 ? static_cast<char32_t>(code_point) : replacement_character;
}

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  std::array<utf8proc_uint8_t, 4> bytes{};
  const utf8proc_ssize_t size =
      utf8proc_encode_char(static_cast<utf8proc_int32_t>(code_point), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
}

std::string lowercase(std::string_view text) {
  std::string lowered;
  if (is_ascii(text)) {
    lowered = text;
    for (char& c : lowered) {
      if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lowered;
  }
  while (!text.empty()) {
    const std::size_t before = text.size();
    const char32_t letter = take_code_point(text);
    // Stored keys have "ı" for "İ". Unicode's "i" would also be a byte shorter.
    const char32_t lower =
        letter == U'İ'
            ? U'ı'
            : static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(letter)));
    std::string encoded;
    append_utf8(encoded, lower);
    const bool same_size = encoded.size() == before - text.size();
    append_utf8(lowered, same_size ? lower : letter);
  }
  return lowered;
}

std::string to_nfc(std::string_view text) {
  return is_ascii(text) ? std::string(text) : map_unicode(text, UTF8PROC_COMPOSE);
}

std::string fold_case(std::string_view text) {
  if (is_ascii(text)) return lowercase(text);
  // Canonical caseless matching (Unicode Standard, 3.13) decomposes the text before folding it.
  const std::string folded =
      map_unicode(map_unicode(text, UTF8PROC_DECOMPOSE), UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD);
  // Turkish pairs I with ı and İ with i. The language is unknown, so all four fold to "i".
  constexpr char32_t dot_above = 0x307;
  std::string merged;
  for (std::string_view rest = folded; !rest.empty();) {
    const char32_t c = take_code_point(rest);
    if (c != dot_above || !merged.ends_with('i')) append_utf8(merged, c == U'ı' ? U'i' : c);
  }
  return to_nfc(merged);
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
  // wcwidth would need a UTF-8 locale, which a service does not have.
  std::size_t width = 0;
  while (!text.empty()) {
    width += static_cast<std::size_t>(
        utf8proc_charwidth(static_cast<utf8proc_int32_t>(take_code_point(text))));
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
