#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "connectors/sources/feed.hpp"

namespace regroup {

// One of several feeds, for a server that must be asked what it is. `choose` gives the index; it is
// asked again only after the chosen feed is told that its address is gone.
[[nodiscard]] std::shared_ptr<const Feed> chosen_feed(
    std::function<std::size_t(Api&)> choose, std::vector<std::shared_ptr<const Feed>> feeds);

}  // namespace regroup
