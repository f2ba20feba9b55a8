#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "connectors/sources/polling/listing.hpp"

namespace regroup {

// Fetches one item by the id of its event; nullopt if the server says that it is gone.
using ItemLookup = std::function<std::optional<JsonView>(Api&, const std::string& id)>;

// Deletions never show in a list of changes. When the poll asks for it, this feed lists all `open`
// items, and looks up each fault that is held as open but missing. It also brings in the open
// faults that are older than a first sync reaches.
[[nodiscard]] std::shared_ptr<const Feed> reconciliation_feed(Listing open, ItemReader read,
                                                              ItemLookup lookup);

}  // namespace regroup
