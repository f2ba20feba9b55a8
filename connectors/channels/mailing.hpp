#pragma once

#include "connectors/channels/channel.hpp"
#include "connectors/http/transport.hpp"

namespace regroup {

// Sends `mail` to the recipients who are due to get it. The outcome is a retry while any recipient
// is deferred. After that it is delivered if anybody was reached, and otherwise refused.
[[nodiscard]] Receipt send_mail(const Channel& channel, Mail mail, const SendContext& context);

}  // namespace regroup
