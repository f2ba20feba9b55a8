#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "connectors/sources/api/listing.hpp"

namespace regroup {

inline constexpr std::size_t items_in_a_short_list = 200;

// A timer that starts the program every few minutes must not read a long list each time.
[[nodiscard]] bool was_just_read(const PollRequest& request, std::optional<Instant> read);

// Fetches one item by the id of its event; nullopt if the server says that it is gone.
using ItemLookup = std::function<std::optional<JsonView>(Api&, const std::string& id)>;

// Deletions never show in a list of changes. When the poll asks for it, this feed lists all `open`
// items, and looks up each fault that is held as open but missing. It also brings in the open
// faults that are older than a first sync reaches.
[[nodiscard]] std::shared_ptr<const Feed> reconciliation_feed(Listing open, ItemReader read,
                                                              ItemLookup lookup);

}  // namespace regroup
