#pragma once

#include <memory>
#include <string>

#include "connectors/sources/jira/site.hpp"
#include "connectors/sources/trackers/item_classifier.hpp"

namespace regroup::jira {

// Keeps those faults of `feed` for which `jql` holds. It must not outlive `judge`.
[[nodiscard]] std::shared_ptr<const Feed> jql_filter(const Site& site, const std::string& jql,
                                                     const ItemClassifier& judge,
                                                     std::shared_ptr<const Feed> feed);

}  // namespace regroup::jira
