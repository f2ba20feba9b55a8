#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace regroup {

inline constexpr char32_t replacement_character = 0xFFFD;

// Removes one character from `text`, which is not empty. A byte that is not UTF-8 gives U+FFFD.
char32_t take_code_point(std::string_view& text);
void append_utf8(std::string& text, char32_t code_point);
[[nodiscard]] bool is_utf8(std::string_view text);
[[nodiscard]] bool is_ascii(std::string_view text);

// Lowers the letters of any script, whatever the locale. An index into the result also fits `text`
// if that is valid UTF-8: the few capitals whose lower case has another length in bytes are kept.
// Stored keys are made with this function. To compare names, use fold_case.
[[nodiscard]] std::string lowercase(std::string_view text);
// Composes letters with their accents (Unicode's normalisation form C).
[[nodiscard]] std::string to_nfc(std::string_view text);
// A key that is equal for names that differ only in letter case or in how accents are encoded.
// Its length may differ from that of `text`: "Maß" gives "mass".
[[nodiscard]] std::string fold_case(std::string_view text);

// Turns untrusted text into one line of valid UTF-8, without control characters or bidirectional
// overrides.
[[nodiscard]] std::string one_line(std::string_view text);

// Cuts `text` between characters to at most `most` UTF-16 units, its ellipsis included.
[[nodiscard]] std::string shorten(std::string_view text, std::size_t most);

// The columns that `text` takes on a terminal.
[[nodiscard]] std::size_t display_width(std::string_view text);

// For HTML and XML, in text and in quoted attributes.
[[nodiscard]] std::string escape_markup(std::string_view text);

}  // namespace regroup
