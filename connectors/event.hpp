#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"
#include "connectors/closure.hpp"

namespace regroup {

enum class EventKind { release, fault };
constexpr auto names_of(EventKind /*tag*/) { return name_table("release", "fault"); }

inline constexpr std::size_t most_title_length = 500;  // Longer ones are cut.
inline constexpr std::size_t most_id_bytes = 500;      // Longer ones are refused.

// A module release or a fault report, as its source last described it.
struct Event {
  EventKind kind = EventKind::fault;
  std::string id;  // Stable, and unique within its source and kind.
  Instant at;
  std::optional<Instant> closed_at;
  std::string title;
  std::string label;                  // What people call it, such as "#12" or "PAY-7".
  std::string link;                   // Built from the configuration, never from a server's text.
  std::optional<Instant> changed_at;  // Tells an old description from a newer one.
  std::string resolution;             // The tracker's own word for why it is closed, if it has one.
  Closure closure = Closure::fixed;   // What that word means.
  std::string priority;               // In the tracker's own word; empty if it has none.
  std::vector<std::string> labels;    // A fault's labels, which may set its weight.
  std::string assignee;               // A name; empty if there is none.
  bool at_may_drift = false;          // `at` is only the last change, so keep a stored time.
  bool closing_may_drift = false;     // The same for `closed_at`.

  // Where the server gives no time, the last change stands in for it.
  void close(std::optional<Instant> time) {
    closed_at = time.value_or(changed_at.value_or(at));
    closing_may_drift = !time;
  }
};

// The item is not an event, or no longer is: relabelled, moved or deleted.
struct Retraction {
  EventKind kind = EventKind::fault;
  std::string id;
  Instant at;
  bool certain = false;  // True if a renamed label cannot be the cause.
};

}  // namespace regroup
