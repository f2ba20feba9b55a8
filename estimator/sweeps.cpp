#include "estimator/sweeps.hpp"

#include <algorithm>

namespace regroup::estimator {
namespace {

// A sweep closes four in five open faults, and five at least, within a day and within a quarter of
// their mean age. Faults that are closed one by one, however quickly, hardly ever do that.
std::vector<Coordination> find_sweeps(std::span<const FaultLife> faults, Hours day) {
  std::vector<FaultLife> closings;
  std::copy_if(faults.begin(), faults.end(), std::back_inserter(closings),
               [](const FaultLife& fault) { return fault.closed != never; });
  std::sort(closings.begin(), closings.end(),
            [](const FaultLife& a, const FaultLife& b) { return a.closed < b.closed; });

  std::vector<Coordination> sweeps;
  Hours backlog_until = -never;  // What a sweep leaves open is no longer counted.
  std::size_t next_opening = 0;
  std::size_t open = 0;
  Hours opening_sum{0};
  for (std::size_t i = 0; i < closings.size(); ++i) {
    const Hours now = closings[i].closed;
    for (; next_opening < faults.size() && faults[next_opening].opened <= now; ++next_opening) {
      if (faults[next_opening].opened <= backlog_until) continue;
      ++open;
      opening_sum += faults[next_opening].opened;
    }
    if (closings[i].opened <= backlog_until) continue;

    const std::size_t last = i + std::max<std::size_t>(5, (4 * open + 4) / 5) - 1;
    const Hours limit = std::min(day, (now - opening_sum / open) / 4);
    if (open >= 5 && last < closings.size() && closings[last].closed - now < limit) {
      backlog_until = now + 1.5 * (closings[last].closed - now);  // Room for the last fifth.
      sweeps.push_back({now, backlog_until});
      open = 0;
      opening_sum = Hours{0};
    } else {
      --open;
      opening_sum -= closings[i].opened;
    }
  }
  return sweeps;
}

}  // namespace

std::vector<Coordination> with_sweeps(std::span<const FaultLife> faults,
                                      std::span<const Coordination> recorded, Hours day) {
  std::vector<Coordination> all = find_sweeps(faults, day);
  std::copy_if(recorded.begin(), recorded.end(), std::back_inserter(all),
               [&](const Coordination& c) { return c.to >= faults.front().opened; });
  std::sort(all.begin(), all.end(),
            [](const Coordination& a, const Coordination& b) { return a.from < b.from; });
  std::vector<Coordination> merged;
  for (const Coordination& next : all) {
    if (!merged.empty() && next.from <= merged.back().to) {
      merged.back().to = std::max(merged.back().to, next.to);
    } else {
      merged.push_back(next);
    }
  }
  return merged;
}

}  // namespace regroup::estimator
