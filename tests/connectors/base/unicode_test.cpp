#include "connectors/base/unicode.hpp"

#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "connectors/base/text.hpp"

namespace regroup::unicode_test {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

TEST(Unicode, NamesMatchInAnyCaseAndNormalisationForm) {
  for (const auto& [a, b] : Pairs{{"BUG", "bug"},
                                  {"LỖI", "lỗi"},
                                  {"LO\u0302\u0303I", "lỗi"},
                                  {"a\u0302\u0323", "Ậ"},
                                  {"ȘTERS", "șters"},
                                  {"ΛΆΘΟΣ", "λάθος"},
                                  {"ҚАТЕ", "қате"},
                                  {"ՍԽԱԼ", "սխալ"},
                                  {"GRÖSSE", "größe"},
                                  {"İPTAL", "iptal"},
                                  {"KAPALI", "kapalı"},
                                  {"ハ\u3099ク\u3099", "バグ"},
                                  {"\u1107\u1165\u1100\u1173", "버그"},
                                  {"É\xff", "é\xff"}}) {
    EXPECT_TRUE(is_one_of(a, std::vector{b})) << a;
    EXPECT_TRUE(matches_any(a + ": ui", std::vector{b + "*"})) << a;
    EXPECT_TRUE(matches_any(b + ": ui", std::vector{a + "*"})) << a;
  }
}

TEST(Unicode, AccentsStillTellNamesApart) {
  for (const auto& [a, b] : Pairs{{"lỗi", "loi"}, {"lỗi", "lời"}, {"バグ", "ハク"}})
    EXPECT_FALSE(is_one_of(a, std::vector{b})) << a;
  EXPECT_FALSE(matches_any("cafe\u0301", std::vector<std::string>{"cafe*"}));
}

TEST(Unicode, LowercaseKeepsStoredKeys) {
  for (const auto& [text, key] : Pairs{{"Acme/App@[Z]", "acme/app@[z]"},
                                       {"ÀÞ×ß", "àþ×ß"},
                                       {"ŁŽĲİı", "łžĳıı"},
                                       {"ΟΔΟΣ ς", "οδοσ ς"},
                                       {"ЁЖЯ", "ёжя"},
                                       {"E\u0301", "e\u0301"},
                                       {"A\xff", "a\ufffd"}})
    EXPECT_EQ(lowercase(text), key);
}

TEST(Unicode, LowercaseKeepsTheLengthOfEveryCharacter) {
  EXPECT_EQ(lowercase("LỖI"), "lỗi");
  for (char32_t c = 0; c < 0x20000; ++c) {
    if (c >= 0xD800 && c <= 0xDFFF) continue;
    std::string text;
    append_utf8(text, c);
    ASSERT_EQ(lowercase(text).size(), text.size()) << text;
  }
}

TEST(Unicode, InvalidBytesAreReplacedOneAtATime) {
  for (std::string_view text :
       {"\x80", "\xC0\xAF", "\xE0\x80\xAF", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80"}) {
    EXPECT_FALSE(is_utf8(text));
    const std::size_t size = text.size();
    EXPECT_TRUE(take_code_point(text) == replacement_character);
    EXPECT_EQ(text.size(), size - 1);
  }
}

TEST(Unicode, WidthCountsTerminalColumns) {
  for (const auto& [text, width] : std::vector<std::pair<std::string, std::size_t>>{
           {"bug", 3}, {"e\u0301", 1}, {"버그", 4}, {"ハ\u3099", 2}, {"✅", 2}, {"บั๊ก", 2}})
    EXPECT_EQ(display_width(text), width) << text;
}

}  // namespace
}  // namespace regroup::unicode_test
