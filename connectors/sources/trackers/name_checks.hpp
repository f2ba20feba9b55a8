#pragma once

#include "connectors/sources/polling/tracker_state.hpp"
#include "connectors/sources/trackers/tracker.hpp"
#include "connectors/sources/trackers/tracker_settings.hpp"

// A name in the settings that has lost its meaning gives empty lists, and no error. These checks
// throw PollFailure for it, so that it cannot pass for a project without faults.
namespace regroup {

// Checks that the project is still the one that was first seen, and returns its description.
JsonView check_project(const Tracker& tracker, Api& api, TrackerState& state);

// Checks the project, the branch, and the labels and types that the filters need.
void check_names(const Tracker& tracker, const TrackerSettings& settings, Api& api,
                 TrackerState& state, bool has_open_faults);

}  // namespace regroup
