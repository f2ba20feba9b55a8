#include "connectors/base/duration.hpp"

#include <optional>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

std::optional<Seconds> unit_length(std::string unit, const DayLengths& lengths) {
  if (unit == "ms") return Seconds{0.001};
  if (unit.size() > 2 && unit.ends_with('s')) unit.pop_back();
  if (unit == "s" || unit == "sec" || unit == "second") return Seconds{1};
  if (unit == "m" || unit == "min" || unit == "minute") return std::chrono::minutes{1};
  if (unit == "h" || unit == "hr" || unit == "hour") return std::chrono::hours{1};
  if (unit == "d" || unit == "day") return lengths.day;
  if (unit == "w" || unit == "wk" || unit == "week") return lengths.week;
  if (unit == "y" || unit == "year") return lengths.week * 365 / 7;
  return std::nullopt;
}

}  // namespace

tl::expected<Seconds, std::string> parse_duration(std::string_view text,
                                                  const DayLengths& lengths) {
  const auto refuse = [](std::string_view cause) {
    return tl::unexpected(std::string(cause) +
                          R"(; write a duration such as "30s", "5m", "8.5h", "2d" or "1w")");
  };
  Scanner scanner(trim(text));
  if (scanner.take("-")) return refuse("is negative");
  Seconds total{0};
  do {
    const std::optional<double> amount = parse_number(scanner.take_any("0123456789."));
    if (scanner.take(",")) return refuse("has a comma, where a decimal point belongs");
    if (!amount) return refuse("is not a duration");
    scanner.take_any(" ");
    const std::string_view unit = scanner.take_until("0123456789. ");
    if (unit.empty()) return refuse("has no unit");
    if (unit == "M") return refuse("could mean minutes or months");
    const std::optional<Seconds> length = unit_length(lowercase(unit), lengths);
    if (!length) return refuse("has an unknown unit");
    total += *amount * *length;
    scanner.take_any(" ");
  } while (!scanner.done());
  if (total > std::chrono::years{100}) return refuse("is over a hundred years");
  return total;
}

}  // namespace regroup
