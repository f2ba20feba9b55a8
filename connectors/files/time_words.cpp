#include "connectors/files/time_words.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/vocabulary.hpp"

namespace regroup {
namespace {

// How the names of weekdays begin, short forms included.
constexpr std::string_view weekday_stems =
    "mo tu we th fr sa su di mi do so lu ma me je ve ju vi sá gi se te qu wo vr za zo "
    "po pn wt śr cz pi pt ni nd út st čt pá ne må ti on to lö sö pa pz ça çr pe pr cu cm ct "
    "по пн вт ср че чт пя пт су сб во вс ві се п' не нд 星期 周 週 月 火 水 木 金 土 日 월 화 수 "
    "목 금 토 일";
constexpr std::string_view joining_words =
    "at|à|um|uhr|de|del|a|las|às|alle|ore|om|o|kl.|в|о|г.|г|р.|r.|-";

constexpr std::array<std::pair<std::string_view, std::string_view>, 22> zone_offsets{
    {{"UTC", "+00:00"}, {"GMT", "+00:00"},  {"WET", "+00:00"},  {"WEST", "+01:00"},
     {"CET", "+01:00"}, {"CEST", "+02:00"}, {"MEZ", "+01:00"},  {"MESZ", "+02:00"},
     {"EET", "+02:00"}, {"EEST", "+03:00"}, {"MSK", "+03:00"},  {"JST", "+09:00"},
     {"KST", "+09:00"}, {"AEST", "+10:00"}, {"AEDT", "+11:00"}, {"EST", "-05:00"},
     {"EDT", "-04:00"}, {"CDT", "-05:00"},  {"MST", "-07:00"},  {"MDT", "-06:00"},
     {"PST", "-08:00"}, {"PDT", "-07:00"}}};

bool is_zone_name(std::string_view word) {
  return word.size() >= 3 && word.size() <= 4 &&
         std::all_of(word.begin(), word.end(), [](char c) { return c >= 'A' && c <= 'Z'; });
}

// Chinese, Japanese and Korean put the weekday after the date.
std::string without_inner_weekday(std::string text) {
  for (const std::string day : {"一", "二", "三", "四", "五", "六", "日", "月", "火", "水",
                                "木", "金", "土", "월", "화", "수", "목", "금", "토", "일"}) {
    if (text.find(day) == std::string::npos) continue;
    for (const std::string& form :
         {"星期" + day, "周" + day, day + "曜日", day + "요일", "(" + day + ")"})
      text = replace_all(text, form, " ");
  }
  return text;
}

}  // namespace

std::string_view without_weekday(std::string_view text) {
  static const std::vector<std::string> stems = split(weekday_stems, ' ');
  Scanner scanner(text);
  const std::string word = lowercase(to_nfc(scanner.take_until(" ,.0123456789")));
  if (std::none_of(stems.begin(), stems.end(),
                   [&](const std::string& stem) { return word.starts_with(stem); }))
    return text;
  scanner.take_any(" ,.");
  return scanner.rest();
}

BareTime without_time_words(std::string_view text) {
  constexpr std::size_t longest_time = 200;
  if (text.size() > longest_time) return {};
  // JavaScript ends with the zone's name in brackets, after its offset.
  if (const std::size_t offset = text.find(" GMT"); offset != std::string_view::npos)
    text = text.substr(0, text.find(" (", offset));
  std::string spaced = without_inner_weekday(std::string(text));
  for (const std::string_view blank : {", ", "\u00a0", "\u202f"})
    spaced = replace_all(spaced, blank, " ");
  std::vector<std::string> words = split(spaced, ' ');
  std::erase_if(words, [](const std::string& word) { return is_among(word, joining_words); });
  auto clock = std::find_if(words.begin(), words.end(), [](const std::string& word) {
    return word.find(':') != std::string::npos;
  });
  if (clock == words.end()) return {join(words, " ")};
  // Java and C put the year last.
  if (words.back().size() == 4 && Scanner(words.back()).take_number(4, 4))
    clock = std::rotate(clock, words.end() - 1, words.end());
  BareTime bare;
  if (clock + 1 < words.end() && is_zone_name(words.back())) {
    bare.zone_name = std::move(words.back());
    words.pop_back();
  }
  bare.text = join(words, " ");
  return bare;
}

std::string_view offset_of_zone(std::string_view name) {
  for (const auto& [zone, offset] : zone_offsets) {
    if (zone == name) return offset;
  }
  return {};
}

}  // namespace regroup
