#pragma once

#include <set>
#include <string>
#include <vector>

#include "connectors/sources/jira/site.hpp"

namespace regroup::jira {

// Those of the issues `ids` for which `jql` does not hold. Only Jira can evaluate JQL. It is asked
// apart from the list of changes, where the condition would hide an issue that stops matching.
[[nodiscard]] std::set<std::string> excluded_by_jql(Api& api, const Site& site,
                                                    const std::string& jql,
                                                    std::vector<std::string> ids);

}  // namespace regroup::jira
