#include "connectors/sources/polling/feed.hpp"

namespace regroup {

void Page::retract_for_certain(EventKind kind, const std::string& id, Instant at) {
  std::erase_if(events, [&](const Event& event) { return event.kind == kind && event.id == id; });
  retractions.push_back({.kind = kind, .id = id, .at = at, .certain = true});
}

void PollRequest::advance(const Page& page) {
  cursor = page.cursor;
  step = page.next.value_or(PollStep{step.feed, false});
  for (const auto& [id, match] : page.changed_matches) {
    if (match)
      matches[id] = *match;
    else
      matches.erase(id);
  }
  if (!reconciles()) return;
  for (const Retraction& retraction : page.retractions) {
    if (retraction.kind == EventKind::fault) open_faults->erase(retraction.id);
  }
  for (const Event& event : page.events) {
    if (event.kind != EventKind::fault) continue;
    listed_faults.insert(event.id);
    if (event.closed_at)
      open_faults->erase(event.id);
    else
      open_faults->insert(event.id);
  }
  if (!step.continuing) listed_faults.clear();
}

}  // namespace regroup
