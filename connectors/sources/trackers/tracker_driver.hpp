#pragma once

#include <memory>

#include "connectors/sources/polling/source.hpp"
#include "connectors/sources/trackers/tracker.hpp"
#include "connectors/sources/trackers/tracker_settings.hpp"

namespace regroup {

// Gives `source` the feeds that `settings` need of `tracker`: changed issues, open issues,
// releases, the milestone, and the checks that the names in the settings still exist.
void add_tracker(std::shared_ptr<const Tracker> tracker, TrackerSettings settings, Source& source);

}  // namespace regroup
