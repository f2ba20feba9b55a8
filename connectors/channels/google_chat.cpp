#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>
#include <utility>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/channels/text_layout.hpp"
#include "connectors/http/url.hpp"

namespace regroup::google_chat {
namespace {

const TextStyle card_style{
    .escape = [](const std::string& text) { return escape_markup(without_addresses(text)); },
    .strong = [](const std::string& text) { return "<b>" + text + "</b>"; },
    .link =
        [](const std::string& url, const std::string& label) {
          return "<a href=\"" + escape_markup(url) + "\">" + label + "</a>";
        }};

std::string read_mention(const Settings& mention) {
  std::string who = *mention.text();
  if (who == "@all" || who == "@here") return "<users/all>";
  if (who.find_first_not_of("0123456789") == std::string::npos) return "<users/" + who + ">";
  if (who.starts_with("<users/")) return who;
  mention.fail_value(R"(would not ping; use "@all" or a user's number)");
}

// A notification shows only the top-level text, which cannot be escaped. So that text names the
// project only if the name holds nothing that could be markup.
std::string notification(const Message& message) {
  const std::string& name = message.project;
  const bool plain =
      !name.starts_with('_') && std::all_of(name.begin(), name.end(), [](unsigned char c) {
        return std::isalnum(c) != 0 || c == '-' || c == '_';
      });
  return plain ? message.headline + ": " + name + ", " + message.summary : message.own_line();
}

std::string render(Message message, const std::string& mentions) {
  message.answer = message.commands();
  const std::string answer_url = std::exchange(message.answer_url, "");  // A button, not a line.
  const Json paragraph{
      {"textParagraph", {{"text", replace_all(lay_out(message, card_style), "\n", "<br>")}}}};
  Json section{{"widgets", Json::array({paragraph})}};
  if (!answer_url.empty()) {
    const Json button{{"text", "Answer"}, {"onClick", {{"openLink", {{"url", answer_url}}}}}};
    section["widgets"].push_back({{"buttonList", {{"buttons", Json::array({button})}}}});
  }
  const Json card{{"cardId", "alert"}, {"card", {{"sections", Json::array({section})}}}};
  return dump_json(
      {{"text", (message.calls_for_action() ? mentions : "") + notification(message)},
       {"thread", {{"threadKey", message.thread.empty() ? message.id : message.thread}}},
       {"cardsV2", Json::array({card})}});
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
  channel.deliver = [=](const Channel& self, const Message& message, const SendContext& context) {
    const std::string threaded =
        replace_query_value(url, "messageReplyOption", "REPLY_MESSAGE_FALLBACK_TO_NEW_THREAD");
    return post_json(self, with_query(threaded, {{"requestId", repeat_key(message, space)}}),
                     render(message, mentions), context, is_own_error)
        .receipt;
  };
}

}  // namespace regroup::google_chat
