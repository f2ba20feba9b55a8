#include <nlohmann/json.hpp>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/channels/slack_bot.hpp"
#include "connectors/channels/slack_layout.hpp"

namespace regroup::slack {
namespace {

// Slack's errors begin with a word such as no_service. A workflow sends {"ok": false, "error": …}.
bool is_own_error(std::string_view text, const JsonView& json) {
  const std::string_view word = text.substr(0, text.find_first_of(" :"));
  const bool is_code =
      word.find('_') != std::string_view::npos &&
      word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string_view::npos;
  return is_code || (json["ok"].present() && json["error"].present());
}

Receipt receipt_of(Posted posted) {
  Receipt& receipt = posted.receipt;
  // The Web API, whose address people give by mistake, reports its errors with a 200.
  const JsonView json = JsonView::parse(posted.response.body).value_or(JsonView{});
  if (receipt.outcome == Receipt::Outcome::delivered && json["ok"].present() &&
      !json["ok"].is_true()) {
    return {.outcome = Receipt::Outcome::refused,
            .detail = "Slack answered \"" + shorten(one_line(json["error"].text()), 80) +
                      "\"; url must be that of an incoming webhook"};
  }
  if (posted.response.status / 100 != 4) return receipt;
  const std::string_view body = trim(posted.response.body);
  const std::string error(body.substr(0, body.find_first_of(" :")));
  if (is_one_of(error, std::vector<std::string>{"no_service", "no_service_id", "no_team",
                                                "invalid_token"}))
    receipt.outcome = Receipt::Outcome::gone;
  // Slack answers 410 for an archived channel, although it can be unarchived.
  if (error == "channel_is_archived") receipt.outcome = Receipt::Outcome::refused;
  return receipt;
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  if (settings["token"] || settings["channel"]) {
    slack_bot::configure(settings, channel);
    return;
  }
  const std::string url = read_hook_url(settings, channel);
  const std::string mentions = read_mentions(settings);
  channel.deliver = [=](const Channel& self, const Message& message, const SendContext& context) {
    return receipt_of(
        post_json(self, url, dump_json(render(message, message.calls_for_action() ? mentions : "")),
                  context, is_own_error));
  };
}

}  // namespace regroup::slack
