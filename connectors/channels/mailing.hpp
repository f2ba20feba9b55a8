#pragma once

#include "connectors/channels/channel.hpp"
#include "connectors/http/transport.hpp"

namespace regroup {

// Sends `mail` to those of its recipients who are due to get it. It is retried while one is put
// off, delivered if it has then reached anybody, and otherwise refused.
[[nodiscard]] Receipt send_mail(const Channel& channel, Mail mail, const Outlet& outlet);

}  // namespace regroup
