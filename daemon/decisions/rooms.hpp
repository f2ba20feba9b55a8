#pragma once

#include "daemon/config/config.hpp"
#include "daemon/store/posts.hpp"

// Keeps each room informed of its calls when the channels change, or a post cannot be edited.
namespace regroup {

// Adapts the outbox to new settings, within the caller's transaction. A renamed channel keeps its
// messages. A channel that is new, or leads somewhere new, gets the open call. A channel whose
// settings have changed is offered again what it has recently refused.
void follow_channels(Database& database, const Config& config, Instant now);

// False while the project keeps silent outside working hours.
[[nodiscard]] bool may_tell_room(Database& database, const Project& project, Instant now);

// Queues a message in place of an edit, if the call was acknowledged, has ended or is open again.
// An ending that has a message of its own gets no second one, unless the channel hides that message
// in the call's thread. For use within a transaction.
void tell_room(Database& database, const Project& project, const Channel& channel, const Post& post,
               const CallMessage& call, Instant now);

}  // namespace regroup
