#pragma once

#include <functional>
#include <memory>
#include <string>

#include "connectors/sources/api/listing.hpp"

namespace regroup {

// Finds the milestone whose `name_field` is `name` among `milestones`, and reports its `size` as
// the project's scope.
[[nodiscard]] std::shared_ptr<const Feed> milestone_feed(
    std::string name, Listing milestones, std::string name_field,
    std::function<long long(Api&, const JsonView&)> size);

// For a `size`: the number that a server reported. Throws if it reported none.
[[nodiscard]] long long required_count(std::optional<long long> count);

}  // namespace regroup
