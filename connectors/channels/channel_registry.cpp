#include <algorithm>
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

namespace {

std::string without_answer_tokens(std::string text) {
  for (std::size_t at = 0; (at = text.find("rg_", at)) != std::string::npos; at += 3) {
    const std::size_t dot = text.find_first_not_of("0123456789abcdef", at + 3);
    if (dot == std::string::npos || text[dot] != '.') continue;
    const std::size_t length =
        std::min(text.find_first_not_of("0123456789abcdef", dot + 1), text.size()) - dot - 1;
    if (length > 0) text.replace(dot + 1, length, "[hidden]");
  }
  return text;
}

}  // namespace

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

Receipt Channel::attempt(const std::function<Receipt()>& request) const {
  Receipt receipt;
  try {
    receipt = request();
  } catch (const std::exception& error) {
    receipt.detail = error.what();
  }
  // A server's error may quote the message, and with it the answer link.
  receipt.detail = shorten(one_line(without_answer_tokens(redactor.scrub(receipt.detail))), 500);
  return receipt;
}

Receipt Channel::send(const Message& message, const SendContext& context) const {
  return attempt([&] { return deliver(*this, message, context); });
}

Receipt Channel::send_edit(const Message& message, const SendContext& context) const {
  return attempt([&] { return edit(*this, message, context); });
}

}  // namespace regroup
