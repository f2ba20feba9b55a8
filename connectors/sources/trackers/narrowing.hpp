#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/sources/api/api.hpp"
#include "connectors/sources/trackers/item_filter.hpp"

// Helpers for Tracker::narrowings. A filter holds patterns, and a server wants exact names or ids.
namespace regroup {

// "&labels=NAME" for each label in the paged list at `url` that `faults` asks for. Returns nullopt
// if the server does not give its labels, or cannot filter by one of them.
[[nodiscard]] std::optional<std::vector<std::string>> label_narrowings(Api& api, std::string url,
                                                                       const ItemFilter& faults);

// The ids of those of the server's `types` that `faults` asks for.
[[nodiscard]] std::vector<std::string> wanted_type_ids(const JsonView& types,
                                                       const ItemFilter& faults);

}  // namespace regroup
