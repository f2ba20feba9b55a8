#pragma once

#include <optional>
#include <string>

#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

// A person's answer to a call, given as an emoji on its message.
struct Reaction {
  enum class Kind { snooze, ack, done };  // Simultaneous reactions apply in this order.

  Kind kind = Kind::ack;
  std::string user;          // The user's id in the service.
  std::optional<Moment> at;  // Unset if the service gives no time.
};

constexpr auto names_of(Reaction::Kind /*tag*/) { return name_table("snooze", "ack", "done"); }

}  // namespace regroup
