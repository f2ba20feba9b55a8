#include "daemon/advisor/digest.hpp"

#include <algorithm>

#include "daemon/advisor/schedule.hpp"

namespace regroup {
namespace {

int backlog_at(const History& history, Instant at) {
  std::optional<Instant> counted_since = history.start;
  for (const PastCall& call : history.calls) {
    if (call.ending == Ending::done && call.to <= at)
      counted_since = std::max(counted_since, std::optional(call.to));
  }
  return static_cast<int>(
      std::count_if(history.faults.begin(), history.faults.end(), [&](const History::Fault& fault) {
        return fault.opened <= at && fault.closed.value_or(Instant::max()) > at &&
               (fault.opened < counted_since || fault.backlogged.value_or(Instant::max()) <= at);
      }));
}

}  // namespace

WeekInReview week_in_review(const Project& project, const History& history, Instant now) {
  const Instant to = last_occurrence(project, *project.alerts.digest, now);
  const Instant from =
      last_occurrence(project, *project.alerts.digest, to - std::chrono::seconds{1});
  WeekInReview week{.backlog_change = backlog_at(history, now) - backlog_at(history, from)};
  for (const History::Fault& fault : history.faults) {
    week.opened += from < fault.opened && fault.opened <= to ? 1 : 0;
    week.closed += from < fault.closed && fault.closed <= to ? 1 : 0;
  }
  return week;
}

}  // namespace regroup
