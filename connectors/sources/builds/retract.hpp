#pragma once

#include <string>
#include <vector>

#include "connectors/sources/feed.hpp"

namespace regroup {

// Retracts an event for certain. One that the same page has told is dropped, or it would win.
inline void retract_for_certain(EventKind kind, const std::string& id, Instant at, Page& page) {
  std::erase_if(page.events,
                [&](const Event& event) { return event.kind == kind && event.id == id; });
  page.retractions.push_back({.kind = kind, .id = id, .at = at, .certain = true});
}

}  // namespace regroup
