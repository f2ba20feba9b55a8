#pragma once

#include <string>

#include "connectors/sources/api/api.hpp"
#include "connectors/sources/trackers/item.hpp"

// Whether a label, type or branch still exists on a server.
namespace regroup {

enum class Presence {
  unknown,  // The server does not say, or not to this token.
  there,
  replaced,  // Another has its name.
  gone,
};

// Looks for `attribute` in a server's whole list of its kind. Unknown if `list` is no list.
[[nodiscard]] Presence presence_in(const JsonView& list, const Attribute& attribute);
// The same for a list that is paged by its Link header.
[[nodiscard]] Presence presence_at(Api& api, std::string url, const Attribute& attribute);
// For a server that lists its branches at `branches`, and describes each below that.
[[nodiscard]] Presence presence_of_branch(Api& api, const JsonView& project,
                                          const std::string& branches, const std::string& branch);

}  // namespace regroup
