#include "connectors/files/date_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <optional>
#include <vector>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/written_time.hpp"

namespace regroup {
namespace {

struct OrderName {
  DateOrder order;
  std::string_view words;
  std::string_view option;
};
constexpr std::array<OrderName, 3> order_names{
    {{DateOrder::day_first, "day first", "--date-order dmy"},
     {DateOrder::month_first, "month first", "--date-order mdy"},
     {DateOrder::year_first, "year first", "--date-order ymd"}}};

}  // namespace

bool DateOrderEvidence::weigh(const CsvRow& row, const Layout& layout, const TimeZone& zone) {
  bool depends = false;
  for (const Column column : {Column::created, Column::closed, Column::updated,
                              Column::category_changed, Column::cancelled}) {
    const std::string_view text = layout.value(row, column);
    if (text.empty() || (text.size() > 4 && text[4] == '-' && Scanner(text).take_number(4, 4)))
      continue;
    const WrittenTime time = read_written_time(text, zone);
    const std::array times{time.day_first, time.month_first, time.year_first};
    std::vector<std::optional<Instant>> possible;
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (readings_.at(i).possible) possible.push_back(times.at(i));
    }
    // A date that fits no order is refused when its row is read.
    if (time.names_month || std::equal(possible.begin() + 1, possible.end(), possible.begin()))
      continue;
    for (std::size_t i = 0; i < times.size(); ++i) {
      Reading& reading = readings_.at(i);
      reading.possible = reading.possible && times.at(i);
      if (!reading.possible) continue;
      reading.first = std::min(reading.first, *times.at(i));
      reading.last = std::max(reading.last, *times.at(i));
    }
    day_and_month_differ_ = day_and_month_differ_ || time.day_first != time.month_first;
    if (time.day_first == time.month_first && !readings_[2].possible) continue;
    depends = true;
    if (example_.empty()) example_ = shorten(one_line(text), 60);
  }
  return depends;
}

DateOrder DateOrderEvidence::only_order() const {
  const auto is_possible = [](const Reading& reading) { return reading.possible; };
  if (std::count_if(readings_.begin(), readings_.end(), is_possible) != 1)
    return DateOrder::unknown;
  return order_names
      .at(std::find_if(readings_.begin(), readings_.end(), is_possible) - readings_.begin())
      .order;
}

bool DateOrderEvidence::Reading::beats(const Reading& rival) const {
  if (!possible || !rival.possible) return possible;
  // Comparing the first dates protects a real history of many years whose dates all fall on one day
  // of the month.
  const auto scatter = rival.last - rival.first;
  return first > rival.first && scatter > std::chrono::years{2} && scatter > 2 * (last - first);
}

DateOrder DateOrderEvidence::likely_order() const {
  const auto& [day, month, year] = readings_;
  if (year.beats(day) && year.beats(month)) return DateOrder::year_first;
  if (day.possible && month.possible && day_and_month_differ_) return DateOrder::unknown;
  if (day.beats(year)) return DateOrder::day_first;
  return month.beats(year) ? DateOrder::month_first : DateOrder::unknown;
}

std::string DateOrderEvidence::question() const {
  std::vector<std::string> words;
  std::vector<std::string> options;
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    if (!readings_.at(i).possible || (i == 1 && !day_and_month_differ_)) continue;
    words.emplace_back(order_names.at(i).words);
    options.emplace_back(order_names.at(i).option);
  }
  return fmt::format("\"{}\" may be {}, and no date in the file settles it; say which with {}",
                     example_, join(words, " or "), join(options, " or "));
}

std::string DateOrderEvidence::note(DateOrder order) const {
  return fmt::format(
      "Dates such as \"{}\" were read {}, which fits the file best; name another order with "
      "--date-order.",
      example_, order_names.at(static_cast<std::size_t>(order) - 1).words);
}

}  // namespace regroup
