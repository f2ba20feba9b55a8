#pragma once

#include <string>
#include <vector>

#include "connectors/sources/azure/team_project.hpp"
#include "connectors/sources/builds/build_feed.hpp"

namespace regroup::azure_devops {

// Of all pipelines if `definitions` is empty. `repo` and `ref` may be empty too.
[[nodiscard]] BuildWatch watch_builds(const TeamProject& project,
                                      const std::vector<std::string>& definitions,
                                      const std::string& repo, const std::string& ref);

}  // namespace regroup::azure_devops
