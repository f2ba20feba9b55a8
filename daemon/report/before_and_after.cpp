#include "daemon/report/before_and_after.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "connectors/base/duration.hpp"

namespace regroup {
namespace {

// How long a fault was seen to be open, and whether it still was. At equal lengths, closings sort
// first.
using Life = std::pair<std::chrono::seconds, bool>;

// Kaplan–Meier: a fault that is still open counts for as long as it was seen. To leave those out
// would make the later period look quicker than it is.
void estimate_closing(std::vector<Life> lives, ObservedPeriod& period) {
  constexpr std::chrono::weeks four_weeks{4};
  std::sort(lives.begin(), lives.end());
  double open = 1;
  auto at_risk = static_cast<double>(lives.size());
  for (const auto& [length, still_open] : lives) {
    if (length > four_weeks && !period.open_after_four_weeks) period.open_after_four_weeks = open;
    if (!still_open) open *= 1 - 1 / at_risk;
    if (open <= 0.5 + 1e-9 && !period.median_time_to_close) period.median_time_to_close = length;
    --at_risk;
  }
  if (open == 0 && !period.open_after_four_weeks) period.open_after_four_weeks = 0;
}

ObservedPeriod observe(const History& history, Instant from, Instant to) {
  ObservedPeriod period{from, to};
  std::vector<Life> lives;
  for (const History::Fault& fault : history.faults) {
    if (fault.opened > to || fault.closed.value_or(to) < from) continue;
    const Instant end = std::min(to, fault.closed.value_or(to));
    const bool still_open = fault.closed.value_or(Instant::max()) > to;
    period.mean_open += Seconds{end - std::max(from, fault.opened)} / (to - from);
    period.open_at_end += still_open ? 1 : 0;
    // A duplicate is closed quickly, but that fixes nothing.
    if (fault.opened > from && !fault.invalid) lives.emplace_back(end - fault.opened, still_open);
  }
  period.opened = static_cast<int>(lives.size());
  estimate_closing(std::move(lives), period);
  return period;
}

}  // namespace

std::optional<BeforeAndAfter> before_and_after(const History& history, Instant first_call) {
  const Instant end = history.observed_until().value_or(first_call);
  const Instant begin =
      std::max({first_call - (end - first_call), history.first_event().value_or(first_call),
                history.whole_since.value_or(Instant{})});
  if (std::min(end - first_call, first_call - begin) < std::chrono::days{1}) return std::nullopt;
  return BeforeAndAfter{observe(history, begin, first_call), observe(history, first_call, end)};
}

}  // namespace regroup
