#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/written_time.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::parsers_test {
namespace {

TEST(Times, ReadsTheFormsThatServersSend) {
  for (const char* text :
       {"2020-06-12T00:13:13Z", "2020-06-12T00:13:13.7230431Z", "2020-06-12T08:13:13.360+0800",
        "2020-06-11T19:43:13-04:30", "2020-06-12 00:13:13 UTC"}) {
    EXPECT_EQ(parse_time(text), from_unix_seconds(1591920793)) << text;
  }
  for (const char* text : {"", "2026-02-30", "2026-01-01T25:00", "2026-01-01T10:00+99",
                           "0001-01-01T00:00:00Z", "2026-01-01 junk"})
    EXPECT_FALSE(parse_time(text)) << text;
}

TEST(Times, ReadsTheFormsThatExportsHold) {
  for (const char* text :
       {"07/Jul/25 2:38 PM", "07/JUL/25 14:38", "07/juil./25 2:38 PM", "07/lug/25 14:38",
        "07/lip/25 2:38 PM", "07/июл/25 14:38", "07/七月/25 2:38 下午", "07/7月/25 2:38 午後",
        "07/7월/25 2:38 오후", "Jul 7, 2025 2:38 pm", "7. Juli 2025 14:38", "07.07.2025 14:38",
        "2025/07/07 14:38", "2025年7月7日 14:38", "7/7/2025 2:38:00 PM", "07/jul./25 2:38 p. m."}) {
    EXPECT_EQ(read_written_time(text, {}).day_first, at_time("2025-07-07T14:38Z")) << text;
  }
  const WrittenTime doubtful = read_written_time("03/04/2025 12:05 AM", {});
  EXPECT_EQ(doubtful.day_first, at_time("2025-04-03T00:05Z"));
  EXPECT_EQ(doubtful.month_first, at_time("2025-03-04T00:05Z"));
}

TEST(Durations, NeedAUnit) {
  for (const auto& [text, seconds] : {std::pair{"30s", 30.0},
                                      {"8.5h", 30600},
                                      {"1h30m", 5400},
                                      {"2 weeks", 1209600},
                                      {"250ms", 0.25}})
    EXPECT_EQ(parse_duration(text).value(), Seconds{seconds});
  EXPECT_EQ(parse_duration("2d", {Seconds{10}, Seconds{50}}).value(), Seconds{20});
  EXPECT_THAT(parse_duration("5").error(), HasSubstr("no unit"));
  for (const char* text : {"", "h", "-1h", "nanh", "1e400s", "5 parsecs"})
    EXPECT_FALSE(parse_duration(text)) << text;
}

TEST(JsonText, RefusesDeepNesting) {
  EXPECT_THAT(JsonView::parse(std::string(100'000, '[')).error(), HasSubstr("64"));
}

TEST(JsonText, RefusesAFloodOfTinyValuesButNotALongListOfItems) {
  const auto list_of = [](std::string_view item, std::size_t mebibytes) {
    std::string text = "[";
    while (text.size() < mebibytes << 20U) text.append(item).append(",");
    return text.append(item).append("]");
  };
  for (const char* tiny : {"{}", "[]", "0", R"("")", R"({"":0})"})
    EXPECT_THAT(JsonView::parse(list_of(tiny, 16)).error(), HasSubstr("so many values")) << tiny;
  // Punctuation inside a string costs nothing.
  EXPECT_TRUE(JsonView::parse(list_of('"' + std::string(1000, ',') + '"', 8)));
  // The bound is checked before the syntax, so a syntax error shows that the list passed it.
  const std::string issue =
      R"({"number":12345,"title":"Crash when a large file is opened","state":"CLOSED",)"
      R"("createdAt":"2026-01-05T09:00:00Z","closedAt":"2026-01-06T09:00:00Z",)"
      R"("url":"https://github.com/acme/app/issues/12345","labels":[{"name":"bug"}]})";
  EXPECT_THAT(JsonView::parse("!" + list_of(issue, 31)).error(), HasSubstr("broken"));
}

TEST(Text, StaysInertAndAlignedOnATerminal) {
  EXPECT_EQ(one_line("a\x1b[31m\r\nb\xff").find_first_of("\x1b\r\n\xff"), std::string::npos);
  EXPECT_EQ(display_width("a漢é"), 4);
  EXPECT_EQ(shorten("😀😀😀", 4), "😀…");
}

}  // namespace
}  // namespace regroup::parsers_test
