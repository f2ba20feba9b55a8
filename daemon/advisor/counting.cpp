#include "daemon/advisor/counting.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace regroup {
namespace {

// A release may be recorded late, after faults that it did not have, or even after a later release.
Instant time_of_new_release(const History& history, const AdvisorState& state) {
  const auto newest = std::find_if(
      history.releases.rbegin(), history.releases.rend(), [&](const History::Release& release) {
        return release.revision > state.revision || state.release_needs_recheck;
      });
  return newest->at;
}

}  // namespace

Count count_faults(const Project& project, const History& history, const AdvisorState& state,
                   Facts& facts) {
  std::unordered_set<EventId> list;
  if (state.call && project.weights)
    facts.progress.listed_weight = facts.progress.remaining_weight = 0;
  if (state.call) list.insert(state.call->list.begin(), state.call->list.end());
  // A listed fault that new settings exclude is not in the history, so it is neither open nor
  // closed.
  const auto is_listed = [&](const History::Fault& fault) {
    return list.contains(fault.id) || list.contains(fault.imported_as);
  };
  const auto note_if_listed = [&](const History::Fault& fault) {
    if (!is_listed(fault)) return;
    ++facts.progress.listed;
    facts.progress.remaining += fault.closed ? 0 : 1;
    facts.progress.dismissed += fault.closed && fault.dismissed ? 1 : 0;
    facts.progress.invalid += fault.invalid ? 1 : 0;
    if (project.weights) {
      facts.progress.invalid_weight += fault.invalid ? fault.weight : 0;
      *facts.progress.listed_weight += fault.weight;
      *facts.progress.remaining_weight += fault.closed ? 0 : fault.weight;
    }
    facts.vanished += fault.vanished ? 1 : 0;
    facts.last_closing = std::max(facts.last_closing, fault.closed);
  };

  const Instant compared_until =
      !project.any_time && facts.new_release ? time_of_new_release(history, state) : Instant::max();
  Count count;
  const std::optional<Instant> since = std::max(history.start, state.baseline.at);
  for (const History::Fault& fault : history.faults) {
    if (fault.backlogged || fault.opened < since || fault.id <= state.baseline.known_through) {
      count.backlog += fault.closed ? 0 : 1;
      continue;
    }
    note_if_listed(fault);
    if (fault.closed) continue;
    count.places.push_back(&fault - history.faults.data());
    count.weight += fault.weight;
    using enum History::Reading;
    facts.new_fault |= fault.revision > state.revision;
    facts.half_read |=
        fault.reading == half_read || (fault.reading == overdue && history.being_polled);
    if (fault.closing || fault.opened > compared_until) continue;
    facts.faults_to_compare += fault.weight;
    facts.unconfirmed += fault.reading == failing ? fault.weight : 0;
  }
  for (const History::Fault& fault : history.removed) note_if_listed(fault);
  facts.faults = count.weight;
  std::sort(count.places.begin(), count.places.end(), [&](std::size_t a, std::size_t b) {
    return history.faults[a].is_named_before(history.faults[b]);
  });
  for (const std::size_t place : count.places) {
    const History::Fault& fault = history.faults[place];
    count.counted.push_back(fault.id);
    if (is_listed(fault)) count.listed.push_back(fault.id);
  }
  return count;
}

std::vector<EventId> move_to_backlog(Count& count, const History& history, Ending ending) {
  std::vector<EventId> moved = std::exchange(count.listed, {});
  if (ending == Ending::withdrawal) return {};
  if (ending == Ending::lapsed) moved = count.counted;
  const std::unordered_set<EventId> leaving(moved.begin(), moved.end());
  std::erase_if(count.counted, [&](EventId id) { return leaving.contains(id); });
  std::erase_if(count.places,
                [&](std::size_t place) { return leaving.contains(history.faults[place].id); });
  count.weight = 0;
  for (const std::size_t place : count.places) count.weight += history.faults[place].weight;
  count.backlog += static_cast<int>(moved.size());
  return moved;
}

}  // namespace regroup
