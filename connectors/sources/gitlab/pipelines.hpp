#pragma once

#include "connectors/sources/gitlab/project.hpp"
#include "connectors/sources/polling/common_keys.hpp"

namespace regroup::gitlab {

// Adds the feed of pipelines, if `releases` takes builds or `faults` takes tests.
void watch_pipelines(const ProjectUrls& urls, const Settings& settings,
                     const std::optional<Selection>& releases,
                     const std::optional<Selection>& faults, Source& source);

}  // namespace regroup::gitlab
