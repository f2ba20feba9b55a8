#include "daemon/cli/try/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "connectors/base/text.hpp"
#include "daemon/advisor/advisor.hpp"
#include "daemon/advisor/explanation.hpp"

namespace regroup::trial {
namespace {

using Weeks = std::chrono::duration<double, std::chrono::weeks::period>;

std::optional<double> median_threshold(const std::vector<Replay::Point>& points) {
  std::vector<double> thresholds;
  for (const Replay::Point& point : points) {
    if (point.threshold) thresholds.push_back(*point.threshold);
  }
  if (thresholds.empty()) return std::nullopt;
  std::sort(thresholds.begin(), thresholds.end());
  return thresholds[thresholds.size() / 2];
}

void add_counts(const History& history, Instant since, Findings& found) {
  found.faults = found.open_faults = 0;
  for (const History::Fault& fault : history.faults) {
    if (!fault.closed) ++*found.open_faults;
    if (fault.opened < since) {
      found.older_open_faults += fault.closed ? 0 : 1;
      continue;
    }
    ++*found.faults;
    found.first = found.first.value_or(fault.opened);
    found.last = fault.opened;
  }
}

// Duplicates and the like are left out, as they are from the fit.
void add_rates(const History& history, Instant from, Instant to, Findings& found) {
  constexpr std::chrono::weeks month{4};
  int opened = 0;
  int old_enough = 0;
  int lasted = 0;
  for (const History::Fault& fault : history.faults) {
    if (fault.opened < from || fault.invalid) continue;
    ++opened;
    if (fault.opened + month > to) continue;
    ++old_enough;
    lasted += !fault.closed || *fault.closed > fault.opened + month ? 1 : 0;
  }
  if (to - from >= std::chrono::weeks{1}) found.faults_per_week = opened / Weeks(to - from).count();
  if (old_enough >= estimator::least_faults_to_fit)
    found.share_open_after_four_weeks = static_cast<double>(lasted) / old_enough;
}

void add_calls(const Project& project, const Replay& replayed, Findings& found) {
  std::vector<Replay::Point> calls = replayed.coordinations;
  found.threshold = median_threshold(calls.empty() ? replayed.trace : calls);
  if (calls.empty()) return;
  if (calls.size() > 1 && replayed.is_long_enough_for_ratios())
    found.every_weeks = Hours{replayed.to - replayed.from} / std::chrono::weeks{1} /
                        static_cast<double>(calls.size());
  std::sort(calls.begin(), calls.end(),
            [](const Replay::Point& a, const Replay::Point& b) { return a.faults < b.faults; });
  const Replay::Point& usual = calls[calls.size() / 2];
  Advice advice;
  advice.fit.model = {project.team_size, project.modules, project.costs};
  advice.position.release = usual.release;
  found.effort_days = effort_days(project, advice, usual.faults);
}

std::string what_is_missing(const History& history, const Findings& found) {
  const auto real = std::count_if(history.faults.begin(), history.faults.end(),
                                  [](const History::Fault& fault) { return !fault.invalid; });
  if (real < estimator::least_faults_to_fit) {
    return fmt::format(
        "That is too little to say when to stop: regroup needs at least {} faults{}, and has {}.",
        estimator::least_faults_to_fit,
        real < std::ssize(history.faults) ? " besides duplicates and the like" : "", real);
  }
  return found.replayed
             ? "That gives no threshold yet: regroup needs faults from a few weeks at least."
             : "No fault was opened in the last two years of the data, so there is nothing to "
               "replay.";
}

}  // namespace

Findings findings_of(const Project& project, const History& history,
                     std::optional<Instant> read_since, Instant now) {
  Findings found;
  add_counts(history, read_since.value_or(Instant::min()), found);
  if (!history.faults.empty()) {
    const Instant to = read_since ? now : history.last_event().value_or(now);
    const Instant from = std::max(to - replayed_span, history.faults.front().opened);
    add_rates(history, from, to, found);
    // A threshold from two years of silence would say nothing about the team.
    if (history.faults.back().opened >= from) found.replayed = replay(project, history, from);
  }
  if (found.replayed) add_calls(project, *found.replayed, found);
  if (!found.threshold) found.missing = what_is_missing(history, found);
  return found;
}

}  // namespace regroup::trial
