#pragma once

#include "connectors/base/settings.hpp"
#include "connectors/channels/channel.hpp"

namespace regroup::slack_bot {

// Slack's Web API, for a channel with a `token`.
void configure(const Settings& settings, Channel& channel);

}  // namespace regroup::slack_bot
