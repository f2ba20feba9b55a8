#pragma once

#include <memory>
#include <string>

#include "connectors/http/url.hpp"
#include "connectors/sources/polling/filters.hpp"
#include "connectors/sources/source.hpp"

namespace regroup::azure_devops {

struct TeamProject {
  std::string web;  // Up to and including the project's name.
  std::string version;

  [[nodiscard]] std::string api(const std::string& path, Query parameters = {}) const {
    return with_query(with_query(web + "/_apis" + path, parameters), {{"api-version", version}});
  }
};

[[nodiscard]] std::shared_ptr<const Feed> work_item_feed(const TeamProject& project,
                                                         const Selection& faults, Source& source);

}  // namespace regroup::azure_devops
