#include <algorithm>
#include <nlohmann/json.hpp>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/channels/markup.hpp"
#include "connectors/channels/post_name.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/http/url.hpp"

namespace regroup::discord {
namespace {

constexpr std::size_t most_in_description = 4096;
constexpr int too_many_edits_of_old_messages = 30046;

// The default would ping any user whom the text names.
Json no_mentions() { return {{"parse", Json::array()}}; }

Json allow_mentions(const Settings& mentions) {
  Json allowed = no_mentions();
  for (const Settings& mention : mentions.items()) {
    const std::string who = *mention.text();
    const bool role = who.starts_with("<@&");
    if (who == "@here" || who == "@everyone") {
      allowed["parse"] = Json::array({"everyone"});
    } else if (who.starts_with("<@") && who.ends_with('>')) {
      allowed[role ? "roles" : "users"].push_back(
          who.substr(role ? 3 : 2, who.size() - (role ? 4 : 3)));
    } else {
      mention.fail_value(R"(would not ping; use "@here", "<@USER_ID>" or "<@&ROLE_ID>")");
    }
  }
  return allowed;
}

Receipt receipt_of(Posted posted) {
  const HttpResponse& response = posted.response;
  Receipt& receipt = posted.receipt;
  const auto wait_at_least = [&](std::optional<double> seconds) {
    if (seconds)
      receipt.wait = std::max(receipt.wait.value_or(Seconds{0}), bounded_wait(Seconds{*seconds}));
  };
  if (response.status == 429) {
    wait_at_least(JsonView::parse(response.body).value_or(JsonView{})["retry_after"].number());
  } else if (response.header("x-ratelimit-remaining") == "0") {
    wait_at_least(parse_number(response.header("x-ratelimit-reset-after")));
  }
  // Discord restricts a sender that keeps using a deleted webhook.
  if (response.status == 404 && !posted.from_proxy) receipt.outcome = Receipt::Outcome::gone;
  return receipt;
}

// Discord's error codes are 0 or have at least five digits. A gateway would repeat the HTTP status.
bool is_own_error(std::string_view /*text*/, const JsonView& json) {
  const auto code = json["code"].integer();
  return code && (*code == 0 || *code >= 10'000);
}

Markdown markdown_of(const MessageLayout& layout) {
  return as_markdown(layout, /*bare_names_ping=*/false);
}

bool fits(const MessageLayout& layout) {
  const std::string body = markdown_of(layout).body;
  return shorten(body, most_in_description) == body;
}

// A notification shows only the content. Links stand in the embed, where they get no preview.
Json render(const Message& message, const std::string& mentions, const Json& allowed) {
  const MessageLayout layout = lay_out(message, fits);
  const auto [head, body] = markdown_of(layout);
  Json embed{{"color", std::stoi(colour_of(layout.tone).substr(1), nullptr, 16)},
             {"footer", {{"text", layout.small_print}}}};
  if (!body.empty()) embed["description"] = shorten(body, most_in_description);
  return {{"content", (mentions.empty() ? "" : mentions + " ") + head},
          {"embeds", Json::array({embed})},
          {"allowed_mentions", mentions.empty() ? no_mentions() : allowed},
          {"flags", 0}};  // An edit must clear the flag by which earlier versions hid embeds.
}

HttpRequest request(const std::string& method, const std::string& url, const Json& body) {
  return {
      url, method, {{"User-Agent", "DiscordBot (regroup, " REGROUP_VERSION ")"}}, dump_json(body)};
}

// Keeps the webhook's query string, which may name a thread.
std::string message_url(const std::string& hook, const std::string& id) {
  const std::size_t query = std::min(hook.find('?'), hook.size());
  std::string path = hook.substr(0, query);
  if (!path.ends_with('/')) path += '/';
  return path + "messages/" + url_encode(id) + hook.substr(query);
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  const std::string hook = read_hook_url(settings, channel);
  const Json allowed = allow_mentions(settings["mention"]);
  const std::string mentions = join(settings["mention"].texts(), " ");
  channel.deliver = [=](const Channel& self, const Message& message, const SendContext& context) {
    const Json body = render(message, message.calls_for_action() ? mentions : "", allowed);
    const Posted posted =
        post(self, request("POST", replace_query_value(hook, "wait", "true"), body), context,
             is_own_error);
    Receipt receipt = receipt_of(posted);
    if (receipt.outcome == Receipt::Outcome::delivered) {
      const JsonView created = JsonView::parse(posted.response.body).value_or(JsonView{});
      receipt.post = PostName{self.type, created["id"].text()}.text();
    }
    return receipt;
  };
  channel.edit = [hook](const Channel& self, const Message& message, const SendContext& context) {
    const auto name = PostName::parse(context.post, self.type);
    if (!name) return unknown_post();
    const Posted posted = post(
        self, request("PATCH", message_url(hook, name->id), render(message, "", no_mentions())),
        context, is_own_error);
    Receipt receipt = receipt_of(posted);
    // A deleted message is a 404 too, and must not switch the channel off.
    if (receipt.outcome == Receipt::Outcome::gone) receipt.outcome = Receipt::Outcome::refused;
    if (JsonView::parse(posted.response.body).value_or(JsonView{})["code"].integer() ==
        too_many_edits_of_old_messages)
      receipt.outcome = Receipt::Outcome::retry;
    return receipt;
  };
}

}  // namespace regroup::discord
