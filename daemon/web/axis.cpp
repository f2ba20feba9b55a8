#include "daemon/web/axis.hpp"

#include <algorithm>
#include <cmath>

#include "connectors/base/text.hpp"

namespace regroup {

std::vector<Tick> number_ticks(double low, double high, int most, double least_step) {
  const double rough = std::max((high - low) / most, least_step);
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double step = power * (rough <= power       ? 1
                               : rough <= 2 * power ? 2
                               : rough <= 5 * power ? 5
                                                    : 10);
  std::vector<Tick> ticks;
  for (auto i = static_cast<long long>(std::ceil(low / step));
       static_cast<double>(i) * step <= high; ++i) {
    ticks.push_back({static_cast<double>(i) * step, rounded(static_cast<double>(i) * step)});
  }
  return ticks;
}

std::vector<Tick> time_ticks(double low, double high, int most, const TimeZone& zone) {
  namespace chrono = std::chrono;
  const Instant first{chrono::seconds{std::llround(low)}};
  const Instant last{chrono::seconds{std::llround(high)}};
  const chrono::seconds rough = (last - first) / most;
  const chrono::local_days eve{chrono::floor<chrono::days>(first.time_since_epoch()) -
                               chrono::days{1}};
  std::vector<Tick> ticks;
  const auto add = [&](chrono::local_seconds local, const std::string& pattern) {
    const Instant at = zone.to_utc(local);
    if (at >= first && at <= last)
      ticks.push_back(
          {static_cast<double>(unix_seconds(at)), std::string(trim(zone.format(pattern, at)))});
    return at < last;
  };
  for (const int minutes :
       {1, 5, 15, 60, 180, 360, 720, 1440, 2 * 1440, 4 * 1440, 7 * 1440, 14 * 1440}) {
    if (chrono::minutes{minutes} < rough) continue;
    const std::string pattern = minutes >= 1440 ? "%e %b" : minutes >= 360 ? "%a %H:%M" : "%H:%M";
    for (chrono::local_seconds local = eve; add(local, pattern);) local += chrono::minutes{minutes};
    return ticks;
  }
  int months = 1;
  for (const int longer : {2, 3, 4, 6, 12, 24, 60, 120, 600}) {
    // A year's label is half as wide as a month's.
    if (chrono::months{months >= 12 ? 2 * months : months} < rough) months = longer;
  }
  chrono::year_month month = chrono::year_month_day{eve}.year() / chrono::January;
  while (add(chrono::local_days{month / 1}, months >= 12 ? "%Y" : "%b %Y"))
    month += chrono::months{months};
  return ticks;
}

}  // namespace regroup
