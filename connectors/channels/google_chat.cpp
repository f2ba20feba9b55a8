#include <nlohmann/json.hpp>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/channels/markup.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/http/url.hpp"

namespace regroup::google_chat {
namespace {

std::string read_mention(const Settings& mention) {
  std::string who = *mention.text();
  if (who == "@all" || who == "@here") return "<users/all>";
  if (who.find_first_not_of("0123456789") == std::string::npos) return "<users/" + who + ">";
  if (who.starts_with("<users/")) return who;
  mention.fail_value(R"(would not ping; use "@all" or a user's number)");
}

// The message's id is left out, since the server recognises a retry.
Json card_of(const MessageLayout& layout) {
  const HtmlStyle style{R"(<font color="#80868b">)", "</font>"};
  Json widgets = Json::array();
  const auto paragraph = [&](std::string html) {
    if (html.ends_with("<br>")) html.resize(html.size() - 4);
    if (!html.empty()) widgets.push_back({{"textParagraph", {{"text", html}}}});
  };
  paragraph("<font color=\"" + colour_of(layout.tone) + "\"><b>" + as_html(layout.title) +
            "</b></font><br>" + as_html(layout.above, "", "<br>", style));
  paragraph(as_html(layout.items, "• ", "<br>", style));
  paragraph(as_html(layout.below, "", "<br>", style));
  Json buttons = Json::array();
  for (const Span& button : layout.buttons)
    buttons.push_back({{"text", button.text}, {"onClick", {{"openLink", {{"url", button.link}}}}}});
  if (!buttons.empty()) widgets.push_back({{"buttonList", {{"buttons", buttons}}}});
  const Json section{{"widgets", widgets}};
  return {{"cardId", "alert"}, {"card", {{"sections", Json::array({section})}}}};
}

// The card and the text together may have 32,000 bytes.
bool fits(const MessageLayout& layout) { return dump_json(card_of(layout)).size() <= 28'000; }

// A notification shows only the top-level text.
std::string render(const Message& message, const std::string& mentions) {
  return dump_json(
      {{"text", (message.calls_for_action() ? mentions : "") +
                    without_hosts_or_mentions(notification_of(message))},
       {"thread", {{"threadKey", message.thread.empty() ? message.id : message.thread}}},
       {"cardsV2", Json::array({card_of(lay_out(message, fits))})}});
}

// Google's errors have a numeric code and a status such as NOT_FOUND.
bool is_own_error(std::string_view /*text*/, const JsonView& json) {
  const JsonView error = json["error"].is_object() ? json["error"] : json;
  const std::string status = error["status"].text();
  return error["code"].integer() && !status.empty() &&
         status.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == std::string::npos;
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  const std::string url = read_hook_url(settings, channel);
  const std::string space = Url::parse(url).value_or(Url{}).path;
  std::string mentions;
  for (const Settings& mention : settings["mention"].items())
    mentions += read_mention(mention) + " ";
  channel.fits_in_thread = fits;
  channel.pace = Seconds{1};  // A space takes one message a second.
  channel.deliver = [=](const Channel& self, const Message& message, const SendContext& context) {
    const std::string threaded =
        replace_query_value(url, "messageReplyOption", "REPLY_MESSAGE_FALLBACK_TO_NEW_THREAD");
    return post_json(self, with_query(threaded, {{"requestId", repeat_key(message, space)}}),
                     render(message, mentions), context, is_own_error)
        .receipt;
  };
}

}  // namespace regroup::google_chat
