#include "daemon/report/work_list.hpp"

#include <algorithm>

#include "connectors/http/url.hpp"
#include "daemon/report/history_export.hpp"
#include "daemon/store/event_reader.hpp"

namespace regroup {
namespace {

using Fault = History::Fault;

bool is_among(const Fault& fault, const std::unordered_set<EventId>& ids) {
  return ids.contains(fault.id) || ids.contains(fault.imported_as);
}

}  // namespace

WorkList::WorkList(Database& database, const Project& project, const Snapshot& snapshot,
                   Instant now)
    : database_(&database),
      project_(&project),
      snapshot_(&snapshot),
      now_(now),
      counted_(snapshot.advice.count.counted.begin(), snapshot.advice.count.counted.end()) {
  if (const std::optional<Call>& call = snapshot.advice.state.call)
    listed_.insert(call->list.begin(), call->list.end());
}

template <typename Condition>
WorkList::Faults WorkList::select(const Condition& condition) const {
  Faults faults;
  for (const Fault& fault : snapshot_->history.faults) {
    if (condition(fault)) faults.push_back(&fault);
  }
  std::sort(faults.begin(), faults.end(),
            [](const Fault* a, const Fault* b) { return a->is_named_before(*b); });
  return faults;
}

Place WorkList::place_of(const Fault& fault) const {
  if (!fault.closed && !counted_.contains(fault.id)) return Place::backlog;
  return is_among(fault, listed_) ? Place::listed : Place::counted;
}

WorkList::Faults WorkList::counted() const {
  Faults faults = select([&](const Fault& fault) { return counted_.contains(fault.id); });
  std::stable_partition(faults.begin(), faults.end(),
                        [&](const Fault* fault) { return is_among(*fault, listed_); });
  return faults;
}

WorkList::Faults WorkList::backlog() const {
  return select([&](const Fault& fault) { return place_of(fault) == Place::backlog; });
}

WorkList::Faults WorkList::open_of(const Call& call) const {
  const std::unordered_set<EventId> list(call.list.begin(), call.list.end());
  return select([&](const Fault& fault) { return !fault.closed && is_among(fault, list); });
}

WorkList::Faults WorkList::closed_of(const Call& call) const {
  const std::unordered_set<EventId> list(call.list.begin(), call.list.end());
  return select([&](const Fault& fault) { return fault.closed && is_among(fault, list); });
}

WorkList::Faults WorkList::urgent() const {
  return select([](const Fault& fault) { return !fault.closed && fault.urgent; });
}

WorkList::Faults WorkList::from_before() const {
  // A "done" marks no fault. What it left was opened since the "done" before it, or the start.
  std::optional<PastCall> last;
  std::optional<Instant> since = snapshot_->history.start;
  for (const PastCall& call : snapshot_->history.calls) {
    if (call.ending == Ending::withdrawal) continue;
    if (last && last->ending == Ending::done) since = std::max(since, std::optional(last->to));
    last = call;
  }
  const auto was_left = [&](const Fault& fault) {
    return last && (last->ending == Ending::done ? !fault.backlogged && fault.opened >= since
                                                 : fault.backlogged >= last->to);
  };
  return select([&](const Fault& fault) {
    return place_of(fault) == Place::backlog && (fault.urgent || was_left(fault));
  });
}

std::vector<WorkItem> WorkList::describe(const Faults& faults, std::size_t most) {
  std::vector<WorkItem> items;
  for (const Fault* fault : faults) {
    if (items.size() == most) break;
    if (!prefixed_ids_) prefixed_ids_ = prefixed_ids(*database_, snapshot_->stored);
    const Event event = load_event(*database_, fault->id);
    items.push_back(
        {.id = prefixed_ids_->contains(fault->id) ? prefixed_ids_->at(fault->id) : event.id,
         .label = event.label,
         .title = event.title,
         .link = is_web_link(event.link) ? event.link : "",
         .opened_at = fault->opened,
         .closed_at = fault->closed,
         .priority = event.priority,
         .assignee = event.assignee,
         .weight = project_->weights ? std::optional(fault->weight) : std::nullopt,
         .urgent = fault->urgent,
         .place = place_of(*fault),
         .age = format_span(now_ - fault->opened)});
  }
  return items;
}

}  // namespace regroup
