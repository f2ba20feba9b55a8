#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>
#include <utility>
#include <vector>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/channels/bot.hpp"
#include "connectors/channels/markup.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup::mattermost {
namespace {

// Mattermost's errors have an id such as web.incoming_webhook.invalid.app_error.
bool is_own_error(std::string_view /*text*/, const JsonView& json) {
  return json["id"].text().find('.') != std::string::npos ||
         (json["id"].present() && json["status_code"].present());
}

bool is_user_id(std::string_view text) {
  return !text.empty() && text.find_first_of("@. ") == std::string_view::npos;
}

bool is_whole_channel(const std::string& mention) {
  return mention == "@here" || mention == "@channel" || mention == "@all";
}

// People can have Mattermost notify them of their name, even without an @.
Markdown markdown_of(const MessageLayout& layout) {
  return as_markdown(layout, /*bare_names_ping=*/true);
}

// An attachment has no documented limit, so it keeps to that of a post.
bool fits(const MessageLayout& layout) { return markdown_of(layout).body.size() <= 16'000; }

struct Rendered {
  std::string text;  // A notification shows only this.
  Json attachments;  // A post with an attachment gets no preview of its links.
};

Rendered render(const Message& message, const std::string& mentions,
                const std::string& call_link = "") {
  MessageLayout layout = lay_out(message, fits);
  if (!call_link.empty()) layout.buttons.push_back({.text = "Go to the call", .link = call_link});
  const auto [head, body] = markdown_of(layout);
  const Json attachment{{"fallback", notification_of(message)},
                        {"color", colour_of(layout.tone)},
                        {"text", body},
                        {"footer", layout.small_print}};
  return {(message.calls_for_action() ? mentions : "") + head, Json::array({attachment})};
}

Json post_body(const Rendered& rendered) {
  return {{"message", rendered.text}, {"props", {{"attachments", rendered.attachments}}}};
}

class MattermostBot final : public Bot {
 public:
  MattermostBot(Account account, std::string mentions)
      : Bot(std::move(account)), mentions_(std::move(mentions)) {}

 private:
  static std::string path_of(const PostName& post) { return "/posts/" + url_encode(post.id); }

  std::string permalink(const PostName& post) const {
    const std::string& api = account().server;
    return api.substr(0, api.rfind("/api/")) + "/_redirect/pl/" + url_encode(post.id);
  }

  Receipt publish(const Session& session, const Message& message,
                  const std::optional<PostName>& root) const override {
    // A reply reaches only those who follow the thread, so a reminder links to the call instead.
    const bool stands_alone = root && message.event == MessageEvent::reminder;
    Json body = post_body(render(message, mentions_, stands_alone ? permalink(*root) : ""));
    body["channel_id"] = account().room;
    body["pending_post_id"] = repeat_key(message, account().room);
    if (root && !stands_alone) body["root_id"] = root->id;
    Reply reply = ask(session, {"/posts", "POST", {}, dump_json(body)});
    if (reply.ok()) {
      reply.receipt.post = PostName{.destination = destination(),
                                    .id = reply.json["id"].text(),
                                    .author = reply.json["user_id"].text()}
                               .text();
    } else if (reply.refused() && reply.response.status == 403) {
      reply.receipt.detail += "; add the bot to the team and to the channel";
    }
    return reply.receipt;
  }

  Receipt edit(const Session& session, const Message& message,
               const PostName& post) const override {
    const Json body = post_body(render(message, ""));
    return ask(session, {path_of(post) + "/patch", "PUT", {}, dump_json(body)}).receipt;
  }

  Receipt react(const Session& session, Reaction::Kind kind, const PostName& post) const override {
    const Identity own = identity(session);
    if (own.id.empty()) return own.receipt;
    const Json body{{"user_id", own.id}, {"post_id", post.id}, {"emoji_name", emoji_name(kind)}};
    return ask(session, {"/reactions", "POST", {}, dump_json(body)}).receipt;
  }

  Receipt list_reactions(const Session& session, const PostName& post) const override {
    Reply reply = ask(session, {path_of(post) + "/reactions"});
    if (!reply.ok()) return reply.receipt;
    if (!reply.json.is_list() && trim(reply.response.body) != "null") return unreadable();
    for (const JsonView& item : reply.json.items()) {
      const auto kind = answer_of_emoji(item["emoji_name"].text());
      if (!kind || item["user_id"].text() == post.author) continue;
      reply.receipt.reactions.push_back(
          {*kind, item["user_id"].text(), moment_in(item["create_at"])});
    }
    return reply.receipt;
  }

  Identity ask_identity(const Session& session) const override {
    return identity_in(ask(session, {"/users/me"}), "id");
  }

  std::string ask_name(const Session& session, const std::string& user) const override {
    return ask(session, {"/users/" + url_encode(user)}).json["username"].text();
  }

  Receipt check_access(const Session& session, const std::string& own_id,
                       bool /*takes_answers*/) const override {
    Reply reply = ask(
        session, {"/channels/" + url_encode(account().room) + "/members/" + url_encode(own_id)});
    if (reply.ok()) {
      std::vector<std::string> problems = missing_permissions(session, reply.json["roles"].text());
      add_unknown_users(session, problems);
      return with_problems(
          {Receipt::Outcome::delivered, "the token works, and the bot is in the channel"},
          problems);
    }
    if (reply.refused()) {
      reply.receipt.detail = "the bot is not in " + account().room +
                             "; add it to the team and to the channel, and check that channel is "
                             "the id under View Info";
    }
    return reply.receipt;
  }

  // A permission can come from a role in the channel, in the team or in the whole system. Nothing
  // is reported unless all three can be read.
  std::vector<std::string> missing_permissions(const Session& session,
                                               const std::string& channel_roles) const {
    const JsonView room = ask(session, {"/channels/" + url_encode(account().room)}).json;
    if (room["delete_at"].integer() > 0)
      return {account().room + " is archived; unarchive it, or name another channel"};
    const Reply team =
        ask(session, {"/teams/" + url_encode(room["team_id"].text()) + "/members/me"});
    const Reply user = ask(session, {"/users/me"});
    if (channel_roles.empty() || !team.ok() || !user.ok()) return {};
    std::vector<std::string> names = split(
        channel_roles + " " + team.json["roles"].text() + " " + user.json["roles"].text(), ' ');
    std::erase(names, "");
    const std::vector<JsonView> roles =
        ask(session, {"/roles/names", "POST", {}, dump_json(names)}).json.items();
    const auto lacks = [&](const std::string& permission) {
      return !roles.empty() && std::none_of(roles.begin(), roles.end(), [&](const JsonView& role) {
        return is_one_of(permission, role["permissions"].texts());
      });
    };
    if (lacks("create_post") && (room["type"].text() != "O" || lacks("create_post_public")))
      return {"the bot may not post in the channel; allow that under Channel Moderation"};
    const std::vector<std::string> mentions = split(mentions_, ' ');
    if (std::any_of(mentions.begin(), mentions.end(), is_whole_channel) &&
        lacks("use_channel_mentions"))
      return {"the bot's mention would not ping; allow channel mentions under Channel Moderation"};
    return {};
  }

  void add_unknown_users(const Session& session, std::vector<std::string>& problems) const {
    const auto is_unknown = [&](const std::string& path) {
      const Reply reply = ask(session, {path});
      // The server answers 400 for a text that does not have the form of an id or a name.
      return (reply.refused() && (reply.response.status == 404 || reply.response.status == 400)) ||
             reply.json["delete_at"].integer() > 0;
    };
    for (const std::string& user : session.channel.answer_by) {
      if (is_unknown("/users/" + url_encode(user)))
        problems.push_back(matches_nobody("answer_by", user));
    }
    for (const std::string& mention : split(mentions_, ' ')) {
      if (mention.empty() || is_whole_channel(mention)) continue;
      const std::string name = lowercase(mention.substr(1));
      if (is_unknown("/users/username/" + url_encode(name)) &&
          !is_one_of(name, ask(session, {with_query("/groups", {{"q", name}})}).json.texts()))
        problems.push_back(matches_nobody("mention", mention));
    }
  }

  std::string mentions_;
};

void configure_bot(const Settings& settings, Channel& channel, const std::string& mentions) {
  const Secret token = settings.required("token", "{env: MATTERMOST_TOKEN}").renewable_secret();
  const Settings url = settings.required("url", "https://chat.example.org");
  if (url.is_map() || url.text()->find("/hooks/") != std::string::npos) {
    url.fail("must be the server's own address when there is a token, as https://chat.example.org");
  }
  Bot::Account account{.server = read_public_url(url) + "/api/v4",
                       .room = *settings.required("channel", "CHANNEL_ID").text(),
                       .token = token,
                       .is_own_error = is_own_error,
                       .is_user_id = is_user_id};
  Bot::install(std::make_shared<MattermostBot>(std::move(account), mentions), settings, channel);
  channel.hides_replies = true;
  channel.fits_in_thread = fits;
}

void configure_webhook(const Settings& settings, Channel& channel, const std::string& mentions) {
  const std::string url = read_hook_url(settings, channel);
  channel.deliver = [=](const Channel& self, const Message& message, const SendContext& context) {
    const Rendered rendered = render(message, mentions);
    const Json body{{"text", rendered.text}, {"attachments", rendered.attachments}};
    auto [receipt, response, from_proxy] =
        post_json(self, url, dump_json(body), context, is_own_error);
    if (response.status == 501 && !from_proxy) {
      receipt.outcome = Receipt::Outcome::refused;
      receipt.detail += "; ask an administrator to switch incoming webhooks on";
    }
    return receipt;
  };
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  std::string mentions;
  for (const std::string& who : settings["mention"].texts()) {
    mentions += (who.starts_with('@') ? "" : "@") + who + " ";
  }
  if (settings["token"] || settings["channel"]) {
    configure_bot(settings, channel, mentions);
  } else {
    configure_webhook(settings, channel, mentions);
  }
}

}  // namespace regroup::mattermost
