#pragma once

#include <string>

#include "connectors/http/url.hpp"
#include "connectors/sources/polling/listing.hpp"

namespace regroup::gitlab {

struct ProjectUrls {
  std::string api;  // Up to and including /projects/ID.
  std::string web;  // Empty for a project that is named by its number.

  [[nodiscard]] std::string list(const std::string& path, Query parameters = {}) const {
    return with_query(api + path + "?per_page=100", parameters);
  }
  [[nodiscard]] std::string link(const std::string& path, const std::string& id) const {
    return web.empty() ? "" : web + "/-" + path + url_encode(id);
  }
};

std::string next_page(Api& api, const Reply& reply);
Listing changes_in(const std::string& list);

}  // namespace regroup::gitlab
