#pragma once

#include <optional>
#include <string>

#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

// A person's answer to a call, given as an emoji on its message.
struct Reaction {
  enum class Kind { snooze, ack, done };  // In the order in which simultaneous ones apply.

  Kind kind = Kind::ack;
  std::string user;          // The service's id.
  std::optional<Moment> at;  // Where the service says.
};

constexpr auto names_of(Reaction::Kind /*tag*/) { return name_table("snooze", "ack", "done"); }

}  // namespace regroup
