#pragma once

#include <string>

#include "connectors/http/url.hpp"

namespace regroup::azure_devops {

struct TeamProject {
  std::string web;  // Up to and including the project's name.
  std::string version;

  [[nodiscard]] std::string api(const std::string& path, Query parameters = {}) const {
    return with_query(with_query(web + "/_apis" + path, parameters), {{"api-version", version}});
  }
  // For what older servers have only as a preview.
  [[nodiscard]] std::string preview_api(const std::string& path) const {
    const bool is_preview = version.find("-preview") != std::string::npos;
    return TeamProject{web, is_preview ? version : version + "-preview"}.api(path);
  }
};

}  // namespace regroup::azure_devops
