#include <nlohmann/json.hpp>

#include "connectors/base/json.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/channels/text_layout.hpp"

namespace regroup::mattermost {
namespace {

// The id names the error, as web.incoming_webhook.invalid.app_error does.
bool is_own_error(std::string_view /*text*/, const JsonView& json) {
  return json["id"].text().find('.') != std::string::npos ||
         (json["id"].present() && json["status_code"].present());
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  const std::string url = read_hook_url(settings, channel);
  std::string mentions;
  for (const std::string& who : settings["mention"].texts()) {
    mentions += (who.starts_with('@') ? "" : "@") + who + " ";
  }
  channel.deliver = [=](const Channel& self, const Message& message, const Outlet& outlet) {
    // A longer post would be split anywhere, even inside a code span.
    const std::string text = render_within(message, 4000, [&](const Message& shown) {
      return (shown.calls_for_action() ? mentions : "") + lay_out(shown, markdown_style);
    });
    auto [receipt, response, from_proxy] =
        post(self, {.url = url, .method = "POST", .body = dump_json({{"text", text}})}, outlet,
             is_own_error);
    if (response.status == 501 && !from_proxy) {
      receipt.outcome = Receipt::Outcome::refused;
      receipt.detail += "; ask an administrator to switch incoming webhooks on";
    }
    return receipt;
  };
}

}  // namespace regroup::mattermost
