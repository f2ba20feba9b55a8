#pragma once

#include <string>

#include "connectors/base/json.hpp"
#include "connectors/base/settings.hpp"
#include "connectors/channels/layout.hpp"

namespace regroup::slack {

// The key `mention`, in Slack's markup.
[[nodiscard]] std::string read_mentions(const Settings& settings);

[[nodiscard]] bool fits(const MessageLayout& layout);

// The body that a webhook and a bot both send.
[[nodiscard]] Json render(const Message& message, const std::string& mention);

}  // namespace regroup::slack
