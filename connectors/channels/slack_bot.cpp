#include "connectors/channels/slack_bot.hpp"

#include <memory>
#include <nlohmann/json.hpp>
#include <utility>
#include <vector>

#include "connectors/base/text.hpp"
#include "connectors/channels/bot.hpp"
#include "connectors/channels/slack_layout.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup::slack_bot {
namespace {

using Outcome = Receipt::Outcome;

constexpr const char* invite_remedy =
    "; invite the bot with /invite in that channel, and check that channel is the channel's id";
constexpr const char* scope_remedy = "; add it under OAuth & Permissions, and reinstall the app";

bool is_own_error(std::string_view /*text*/, const JsonView& json) {
  return json["ok"].present() && json["error"].present();
}

bool is_id(std::string_view text) {
  return !text.empty() &&
         text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == std::string_view::npos;
}

bool is_among(const std::string& error, const std::vector<std::string>& errors) {
  return is_one_of(error, errors);
}

class SlackBot final : public Bot {
 public:
  SlackBot(Account account, std::string mentions)
      : Bot(std::move(account)), mentions_(std::move(mentions)) {}

 private:
  static std::string error_in(const Reply& reply) { return reply.json["error"].text(); }

  // Slack reports errors in the body, with status 200.
  Reply with_api_error(const Session& session, Reply reply) const {
    if (!reply.ok() || reply.json["ok"].is_true()) return reply;
    const std::string error = error_in(reply);
    Receipt& receipt = reply.receipt;
    if (error == "already_reacted") return reply;
    receipt.outcome = Outcome::refused;
    receipt.detail = "Slack answered " + error;
    if (error.empty()) {
      receipt = unreadable();
    } else if (is_among(error, {"ratelimited", "rate_limited"})) {
      receipt.outcome = Outcome::retry;
      receipt.wait = receipt.wait.value_or(default_pause);
    } else if (is_among(error, {"internal_error", "fatal_error", "service_unavailable",
                                "request_timeout", "team_added_to_org", "org_login_required"})) {
      receipt.outcome = Outcome::retry;
    } else if (is_among(error, {"invalid_auth", "not_authed", "token_revoked", "token_expired",
                                "account_inactive"})) {
      blame_token(receipt);
    } else if (error == "missing_scope") {
      receipt.detail += ": the token lacks " + reply.json["needed"].text() + scope_remedy;
    } else if (is_among(error, {"not_in_channel", "channel_not_found"})) {
      receipt.detail += ": the bot is not in " + account().room + invite_remedy;
    } else if (error == "is_archived") {
      receipt.detail += "; unarchive the channel, or name another";
    }
    receipt.detail = session.channel.redactor.scrub(receipt.detail);
    return reply;
  }

  Reply call(const Session& session, const std::string& method, const Json& body) const {
    return with_api_error(session,
                          ask(session, {"/" + method,
                                        "POST",
                                        {{"Content-Type", "application/json; charset=utf-8"}},
                                        dump_json(body)}));
  }

  // Slack's read methods take form fields, not JSON.
  Reply query(const Session& session, const std::string& method, Query fields) const {
    std::string form = with_query("", fields);
    form.erase(0, 1);  // The question mark.
    return with_api_error(
        session,
        ask(session,
            {"/" + method, "POST", {{"Content-Type", "application/x-www-form-urlencoded"}}, form}));
  }

  Reply add_reaction(const Session& session, Reaction::Kind kind, const PostName& post) const {
    return call(session, "reactions.add",
                {{"channel", post.room}, {"timestamp", post.id}, {"name", emoji_name(kind)}});
  }

  Reply get_reactions(const Session& session, const PostName& post) const {
    return query(session, "reactions.get",
                 {{"channel", post.room}, {"timestamp", post.id}, {"full", "true"}});
  }

  Receipt publish(const Session& session, const Message& message,
                  const std::optional<PostName>& root) const override {
    Json body = slack::render(message, message.calls_for_action() ? mentions_ : "");
    body["channel"] = account().room;
    if (root) {
      body["thread_ts"] = root->id;
      body["reply_broadcast"] = message.event != MessageEvent::list;
    }
    Reply reply = call(session, "chat.postMessage", body);
    if (reply.ok()) {
      reply.receipt.post =
          PostName{destination(), reply.json["ts"].text(), reply.json["channel"].text()}.text();
    }
    return reply.receipt;
  }

  Receipt edit(const Session& session, const Message& message,
               const PostName& post) const override {
    const Json whole = slack::render(message, "");
    return call(session, "chat.update",
                {{"channel", post.room},
                 {"ts", post.id},
                 {"text", whole["text"]},
                 {"blocks", whole["blocks"]},
                 {"attachments", whole["attachments"]},
                 {"parse", "none"}})
        .receipt;
  }

  Receipt react(const Session& session, Reaction::Kind kind, const PostName& post) const override {
    return add_reaction(session, kind, post).receipt;
  }

  Receipt list_reactions(const Session& session, const PostName& post) const override {
    Reply reply = get_reactions(session, post);
    if (!reply.ok()) return reply.receipt;
    const JsonView message = reply.json["message"];
    if (!message.is_object()) return unreadable();
    for (const JsonView& emoji : message["reactions"].items()) {
      const auto kind = answer_of_emoji(emoji["name"].text());
      for (const std::string& user : emoji["users"].texts()) {
        if (kind && user != message["user"].text())
          reply.receipt.reactions.push_back({*kind, user});
      }
    }
    return reply.receipt;
  }

  Identity ask_identity(const Session& session) const override {
    return identity_in(query(session, "auth.test", {}), "user_id");
  }

  std::string ask_name(const Session& session, const std::string& user) const override {
    const JsonView found = query(session, "users.info", {{"user", user}}).json["user"];
    for (const JsonView& name :
         {found["profile"]["display_name"], found["real_name"], found["name"]}) {
      if (!name.text().empty()) return name.text();
    }
    return "";
  }

  // Slack checks a scope before it looks for the message. A request about a message that cannot
  // exist therefore tests the scope and changes nothing.
  Receipt check_access(const Session& session, const std::string& own_id,
                       bool takes_answers) const override {
    const PostName nothing{destination(), "1000000000.000000", account().room};
    std::vector<std::pair<std::string, Reply>> trials;
    trials.emplace_back("chat:write",
                        call(session, "chat.update",
                             {{"channel", nothing.room}, {"ts", nothing.id}, {"text", "check"}}));
    if (takes_answers) {
      trials.emplace_back("reactions:write", add_reaction(session, Reaction::Kind::ack, nothing));
      trials.emplace_back("reactions:read", get_reactions(session, nothing));
    }
    std::vector<std::string> missing;
    for (const auto& [scope, reply] : trials) {
      if (reply.receipt.outcome == Outcome::retry || error_in(reply) == "not_in_channel")
        return reply.receipt;
      if (error_in(reply) == "missing_scope") missing.push_back(scope);
    }
    if (!missing.empty()) {
      return {Outcome::refused,
              "the token lacks the scope " + join(missing, " and ") + scope_remedy};
    }
    Receipt receipt = check_membership(session);
    if (receipt.outcome == Outcome::delivered && takes_answers &&
        error_in(query(session, "users.info", {{"user", own_id}})) == "missing_scope") {
      receipt.detail += "; without the scope users:read, answers show ids in place of names";
    }
    return with_problems(receipt, unknown_users(session));
  }

  // Finds none if the token lacks the scope users:read.
  std::vector<std::string> unknown_users(const Session& session) const {
    std::vector<std::string> problems;
    const auto look_up = [&](const std::string& key, const std::string& user) {
      const Reply reply = query(session, "users.info", {{"user", user}});
      if (error_in(reply) == "user_not_found" || reply.json["user"]["deleted"].is_true())
        problems.push_back(matches_nobody(key, user));
    };
    for (const std::string& user : session.channel.answer_by) look_up("answer_by", user);
    for (const std::string& mention : split(mentions_, ' ')) {
      if (mention.starts_with("<@"))
        look_up("mention", mention.substr(2, mention.find_first_of("|>") - 2));
    }
    return problems;
  }

  Receipt check_membership(const Session& session) const {
    const std::string& room = account().room;
    if (!is_id(room)) {
      return {Outcome::delivered,
              "the token works; give channel as an id to have the bot's membership checked"};
    }
    const Reply reply = query(session, "conversations.info", {{"channel", room}});
    if (error_in(reply) == "missing_scope") {
      return {Outcome::delivered,
              "the token works; without the scope channels:read (groups:read for a private "
              "channel), only --send-test shows that the bot is in the channel"};
    }
    if (!reply.ok()) return reply.receipt;
    const JsonView found = reply.json["channel"];
    if (found["is_archived"].is_true())
      return {Outcome::refused, room + " is archived; unarchive it, or name another channel"};
    if (found["is_member"].present() && !found["is_member"].is_true())
      return {Outcome::refused, "the bot is not in " + room + invite_remedy};
    if (found["is_read_only"].is_true())
      return {Outcome::refused,
              "the bot may not post in " + room + "; change the channel's posting permissions"};
    return {Outcome::delivered, "the token works, and the bot is in the channel"};
  }

  std::string mentions_;
};

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  if (settings["url"]) {
    settings["url"].fail(
        "is for a webhook, and token and channel are for a bot; keep one or the other");
  }
  const Settings api_url = settings["api_url"];
  Bot::Account account{
      .server = api_url ? read_public_url(api_url) : "https://slack.com/api",
      .room = *settings.required("channel", "C0123ABCD").text(),
      .token = settings.required("token", "{env: SLACK_BOT_TOKEN}").renewable_secret(),
      .is_own_error = is_own_error,
      .is_user_id = is_id};
  Bot::install(std::make_shared<SlackBot>(std::move(account), slack::read_mentions(settings)),
               settings, channel);
  channel.pace = Seconds{1};
  channel.fits_in_thread = slack::fits;
}

}  // namespace regroup::slack_bot
