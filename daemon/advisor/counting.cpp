#include "daemon/advisor/counting.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace regroup {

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
    if (project.weights) {
      *facts.progress.listed_weight += fault.weight;
      *facts.progress.remaining_weight += fault.closed ? 0 : fault.weight;
    }
    facts.vanished += fault.vanished ? 1 : 0;
    facts.last_closing = std::max(facts.last_closing, fault.closed);
  };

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
    const bool is_new = fault.revision > state.revision;
    const bool after_release = !project.any_time && (is_new || state.release_needs_recheck) &&
                               facts.new_release && fault.opened > history.releases.back().at;
    facts.new_fault |= is_new;
    facts.faults_to_compare += fault.closing || after_release ? 0 : fault.weight;
  }
  for (const History::Fault& fault : history.removed) note_if_listed(fault);
  facts.faults = count.weight;
  std::stable_sort(count.places.begin(), count.places.end(), [&](std::size_t a, std::size_t b) {
    return history.faults[a].weight > history.faults[b].weight;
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
