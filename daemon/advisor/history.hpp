#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "connectors/base/time.hpp"

namespace regroup {

enum class EventId : std::int64_t {};   // Rises in the order in which events were first stored.
enum class Revision : std::int64_t {};  // Rises with each change to a project's events.

// All that the advisor knows of a project. Each list is in order of time.
struct History {
  struct Release {
    Instant at;
    Revision revision{};
  };
  struct Fault {
    EventId id{};
    Instant opened;
    std::optional<Instant> closed;
    Revision revision{};   // At which it last became open.
    bool closing = false;  // An unfinished poll saw it closed.
  };
  // A time for which a fault was closed, before it was reopened.
  struct ClosedSpell {
    EventId fault{};
    Instant closed;
    Instant reopened;
  };
  struct Coordination {
    Instant from;
    Instant to;
  };

  std::vector<Release> releases;
  std::vector<Fault> faults;
  std::vector<ClosedSpell> spells;
  std::vector<Coordination> coordinations;  // Those that have ended.

  std::optional<Instant> start;  // Unset: everything counts.
  std::optional<int> modules;
  Revision revision{};
  EventId newest_event{};
  bool synced = true;  // Every source has finished its first sync.
  bool stale = false;
  bool being_polled = false;  // A slow source has yet to answer.

  // Both are unset for a history without events. A closing is an event too.
  [[nodiscard]] std::optional<Instant> first_event() const;
  [[nodiscard]] std::optional<Instant> last_event() const;
};

// One change to the count of releases or of open faults.
struct Change {
  enum class Kind { opening, closing, reopening, release };

  Instant at;
  Kind kind = Kind::release;
  std::size_t index = 0;  // Into the history's faults or releases.
};

// The whole history as it happened, from which the count at any time can be rebuilt.
[[nodiscard]] std::vector<Change> changes_of(const History& history);

}  // namespace regroup
