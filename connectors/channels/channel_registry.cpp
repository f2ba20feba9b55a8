#include <map>

#include "connectors/base/crypto.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/channels/channel.hpp"

namespace regroup {

// Each kind of channel reads its own keys, and sets the channel's `deliver`.
using ConfigureChannel = void(const Settings&, Channel&);
// clang-format off
namespace console { ConfigureChannel configure; }
namespace discord { ConfigureChannel configure; }
namespace email { ConfigureChannel configure; }
namespace google_chat { ConfigureChannel configure; }
namespace matrix { ConfigureChannel configure; }
namespace mattermost { ConfigureChannel configure; }
namespace slack { ConfigureChannel configure; }
namespace teams { ConfigureChannel configure; }
namespace webhook { ConfigureChannel configure; }
// clang-format on

Channel make_channel(const Settings& settings) {
  static const std::map<std::string, ConfigureChannel*> kinds{
      {"console", console::configure}, {"discord", discord::configure},
      {"email", email::configure},     {"google_chat", google_chat::configure},
      {"matrix", matrix::configure},   {"mattermost", mattermost::configure},
      {"slack", slack::configure},     {"teams", teams::configure},
      {"webhook", webhook::configure},
  };
  std::vector<std::string> types;
  types.reserve(kinds.size());
  for (const auto& [type, configure] : kinds) types.push_back(type);
  Channel channel{.name = settings.key(),
                  .type = *settings.required("type", "slack").choice(types)};
  kinds.at(channel.type)(settings, channel);
  settings.reject_unknown_keys();
  channel.version = fingerprint(settings.canonical() + channel.redactor.digest()).substr(0, 5);
  return channel;
}

Receipt Channel::send(const Message& message, const Outlet& outlet) const {
  Receipt receipt;
  try {
    receipt = deliver(*this, tidied(message), outlet);
  } catch (const std::exception& error) {
    receipt.detail = error.what();
  }
  receipt.detail = shorten(one_line(redactor.scrub(receipt.detail)), 500);
  return receipt;
}

}  // namespace regroup
