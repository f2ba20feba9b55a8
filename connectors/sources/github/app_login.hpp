#pragma once

#include <string>

#include "connectors/base/settings.hpp"
#include "connectors/sources/polling/source.hpp"

namespace regroup::github {

// Reads `app`, and makes the source sign in as that App's installation on `repo` (OWNER/NAME, as it
// stands in a URL). Its tokens live in memory only.
void authorize_as_app(const Settings& app, const std::string& repo, bool reads_issues,
                      Source& source);

}  // namespace regroup::github
