#pragma once

#include <optional>
#include <string>

#include "connectors/sources/polling/source.hpp"

// What an edit of a source's settings means for its stored events. Pure.
namespace regroup {

// Rises with each new sync of a source. An event has the generation in which it was last found.
enum class Generation : int {
  excluded = -1,  // The source's present settings leave the event out.
  first = 0,
};

// The settings with which a source was last synced.
struct SyncRecord {
  // The part of the settings that picks one kind of event.
  struct Filters {
    std::string value;    // As in Source. Empty if it is not known.
    bool edited = false;  // It has differed since, even if it has been changed back.
    bool operator==(const Filters&) const = default;
  };

  std::optional<std::string> settings;  // As Source::filters. Unset if a new sync is needed anyway.
  Filters faults;
  Filters releases;
  Generation generation = Generation::first;
  bool synced = false;
  bool has_priorities = false;  // Format 1 did not store them.
  bool operator==(const SyncRecord&) const = default;
};

// The record under the present settings. Its generation is higher if they call for a new sync.
[[nodiscard]] SyncRecord plan_sync(SyncRecord record, const Source& source, bool needs_priorities);

// What becomes of the stored events that a finished sync did not find again.
enum class Unfound {
  kept,               // Their filters were not edited.
  kept_if_discarded,  // They are excluded only where the server would still list them.
  excluded,
};
[[nodiscard]] Unfound fate_of_unfound(EventKind kind, const SyncRecord& record,
                                      const Source& source);

}  // namespace regroup
