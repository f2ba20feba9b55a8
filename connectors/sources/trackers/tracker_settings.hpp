#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/sources/polling/selection.hpp"
#include "connectors/sources/trackers/closing_reasons.hpp"
#include "connectors/sources/trackers/item_filter.hpp"

namespace regroup {

// What a source wants of its tracker.
struct TrackerSettings {
  std::optional<ItemFilter> faults;
  std::optional<ItemFilter> releases;  // Of issues or merges. Versions are not filtered.
  bool lists_releases = false;         // They come from Tracker::releases, and not from issues.
  ClosingReasons reasons;
  std::vector<std::string> fixed_statuses;  // Open statuses that count as fixed.
  std::string branch;                       // It must go on existing. Empty if none matters.
};

// `style` is that of the tracker's issues. If those are typed and are releases, their types must be
// named, and an error suggests `example_type`.
[[nodiscard]] TrackerSettings read_tracker_settings(const Settings& source,
                                                    const std::optional<Selection>& faults,
                                                    const std::optional<Selection>& releases,
                                                    ItemFilter::Style style,
                                                    const std::string& example_type = "");

}  // namespace regroup
