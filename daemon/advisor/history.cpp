#include "daemon/advisor/history.hpp"

#include <algorithm>
#include <map>

namespace regroup {

std::vector<PastCall> History::coordinations() const {
  std::vector<PastCall> heeded = calls;
  std::erase_if(heeded, [](const PastCall& call) {
    return call.ending == Ending::withdrawal || call.ending == Ending::lapsed;
  });
  return heeded;
}

std::optional<Instant> History::first_event() const {
  if (releases.empty()) return faults.empty() ? std::nullopt : std::optional(faults.front().opened);
  return faults.empty() ? releases.front().at
                        : std::min(releases.front().at, faults.front().opened);
}

std::optional<Instant> History::last_event() const {
  std::optional<Instant> last;
  if (!releases.empty()) last = releases.back().at;
  for (const Fault& fault : faults)
    last = std::max(last, std::optional(fault.closed.value_or(fault.opened)));
  return last;
}

std::optional<Instant> History::observed_until() const {
  std::optional<Instant> last;
  if (!releases.empty()) last = releases.back().at;
  for (const Fault& fault : faults) {
    if (!fault.invalid) last = std::max(last, std::optional(fault.closed.value_or(fault.opened)));
  }
  return last && silence_is_data ? std::max(*last, std::min(faults_polled_at, faults_written_at))
                                 : last;
}

std::vector<Change> changes_of(const History& history) {
  std::multimap<EventId, History::ClosedSpell> spells;
  for (const History::ClosedSpell& spell : history.spells) spells.emplace(spell.fault, spell);

  std::vector<Change> changes;
  for (std::size_t i = 0; i < history.faults.size(); ++i) {
    const History::Fault& fault = history.faults[i];
    Instant clock = fault.opened;  // Keeps one fault's changes in order, whatever its tracker said.
    const auto add = [&](Instant at, Change::Kind kind) {
      clock = std::max(clock, at);
      changes.push_back({clock, kind, i});
    };
    add(fault.opened, Change::Kind::opening);
    for (auto [spell, end] = spells.equal_range(fault.id); spell != end; ++spell) {
      add(spell->second.closed, Change::Kind::closing);
      add(spell->second.reopened, Change::Kind::reopening);
    }
    if (fault.closed) add(*fault.closed, Change::Kind::closing);
  }
  for (std::size_t i = 0; i < history.releases.size(); ++i) {
    changes.push_back({history.releases[i].at, Change::Kind::release, i});
  }
  std::stable_sort(changes.begin(), changes.end(),
                   [](const Change& a, const Change& b) { return a.at < b.at; });
  return changes;
}

}  // namespace regroup
