#include "daemon/store/sync_plan.hpp"

namespace regroup {
namespace {

// Filters begin with what the events are taken from, such as "issues" or "builds".
std::string_view taken_from(std::string_view filters) {
  return filters.substr(0, filters.find(' '));
}

bool differs(const SyncRecord::Filters& synced, const std::string& present) {
  return synced.edited || synced.value != present;
}

}  // namespace

SyncRecord plan_sync(SyncRecord record, const Source& source, bool needs_priorities) {
  const bool same_settings = record.settings == source.filters;
  // Format 1 stored only the settings as a whole. While those are the same, so are their parts.
  if (record.synced && same_settings && record.faults == SyncRecord::Filters{}) {
    record.faults = {source.fault_filters};
    record.releases = {source.release_filters};
  }
  const bool lacks_priorities =
      needs_priorities && source.gives_faults && record.synced && !record.has_priorities;
  if (same_settings && !lacks_priorities) return record;
  record.settings = source.filters;
  record.faults.edited = differs(record.faults, source.fault_filters);
  record.releases.edited = differs(record.releases, source.release_filters);
  record.generation = Generation{static_cast<int>(record.generation) + 1};
  record.synced = false;
  return record;
}

Unfound fate_of_unfound(EventKind kind, const SyncRecord& record, const Source& source) {
  const bool faults = kind == EventKind::fault;
  if (!differs(faults ? record.faults : record.releases,
               faults ? source.fault_filters : source.release_filters))
    return Unfound::kept;
  // Where the server discards old items, to be missing is no evidence against an event.
  const std::string_view before = taken_from(record.faults.value);
  const bool same_kind =
      faults ? source.gives_faults && (before.empty() || before == taken_from(source.fault_filters))
             : source.gives_releases;
  return source.forgets && same_kind ? Unfound::kept_if_discarded : Unfound::excluded;
}

}  // namespace regroup
