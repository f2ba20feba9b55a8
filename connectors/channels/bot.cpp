#include "connectors/channels/bot.hpp"

#include <exception>
#include <utility>
#include <vector>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

std::vector<std::string> read_answer_by(const Settings& place,
                                        bool (*is_user_id)(std::string_view)) {
  std::vector<std::string> users = place.texts();
  if (place && users.empty()) {
    place.fail("names nobody; list users' ids, or write answers: false to take no answers here");
  }
  for (const Settings& user : place.items()) {
    if (!is_user_id(user.text().value_or(""))) {
      user.fail_value("is not a user's id, so would match nobody; copy the id from their profile");
    }
  }
  return users;
}

}  // namespace

std::string emoji_name(Reaction::Kind kind) {
  if (kind == Reaction::Kind::ack) return "eyes";
  return kind == Reaction::Kind::snooze ? "zzz" : "checkered_flag";
}

std::optional<Reaction::Kind> answer_of_emoji(std::string_view name) {
  using enum Reaction::Kind;
  for (const Reaction::Kind kind : {snooze, ack, done}) {
    if (emoji_name(kind) == name) return kind;
  }
  return std::nullopt;
}

std::optional<Moment> moment_in(const JsonView& unix_milliseconds) {
  const auto count = unix_milliseconds.integer();
  if (!count || !from_unix_seconds(*count / 1000)) return std::nullopt;
  return Moment{Moment::duration{*count}};
}

Bot::Bot(Account account)
    : account_(std::move(account)),
      destination_(fingerprint(account_.server + " " + account_.room).substr(0, 12)) {}

void Bot::install(const std::shared_ptr<const Bot>& bot, const Settings& settings,
                  Channel& channel) {
  const Account& account = bot->account_;
  channel.redactor.add(account.token.first);
  channel.route = read_http_route(settings, channel.redactor);
  channel.rate_limit_key =
      fingerprint(Url::parse(account.server).value_or(Url{}).origin() + " " + account.token.first);
  channel.destination = bot->destination_;
  channel.answer_by = read_answer_by(settings["answer_by"], account.is_user_id);
  const bool takes_answers = settings["answers"].flag().value_or(true);

  channel.deliver = [bot](const Channel& self, const Message& message, const SendContext& context) {
    return bot->deliver(bot->open_session(self, context), message);
  };
  channel.edit = [bot](const Channel& self, const Message& message, const SendContext& context) {
    const auto post = bot->post_in(context);
    return post ? bot->edit(bot->open_session(self, context), message, *post) : unknown_post();
  };
  channel.name_user = [bot](const Channel& self, const std::string& user,
                            const SendContext& context) {
    try {
      const Session session = bot->open_session(self, context);
      return session.channel.redactor.scrub(bot->ask_name(session, user));
    } catch (const std::exception&) {
      return std::string();  // The caller falls back on the user's id.
    }
  };
  channel.probe = [bot, takes_answers](const Channel& self, const SendContext& context) {
    const Session session = bot->open_session(self, context);
    const Identity own = bot->ask_identity(session);
    return own.id.empty() ? own.receipt : bot->check_access(session, own.id, takes_answers);
  };
  if (!takes_answers) return;
  channel.react = [bot](const Channel& self, Reaction::Kind kind, const SendContext& context) {
    const auto post = bot->post_in(context);
    return post ? bot->react(bot->open_session(self, context), kind, *post) : unknown_post();
  };
  channel.read_reactions = [bot](const Channel& self, const SendContext& context) {
    const auto post = bot->post_in(context);
    return post ? bot->read_reactions(bot->open_session(self, context), *post) : unknown_post();
  };
}

Bot::Session Bot::open_session(const Channel& channel, const SendContext& context) const {
  Session session{
      {.redactor = channel.redactor, .route = channel.route, .answer_by = channel.answer_by},
      context,
      account_.token.current()};
  session.channel.redactor.add(session.token);
  return session;
}

std::optional<PostName> Bot::post_in(const SendContext& context) const {
  return PostName::parse(context.post, destination_);
}

Receipt Bot::deliver(const Session& session, const Message& message) const {
  const auto root = post_in(session.context);
  if (!root && message.event == MessageEvent::list) return unknown_post();
  Receipt receipt = publish(session, message, root);
  // Services report a deleted or locked thread in many ways. After any refusal, post outside the
  // thread so that the alert is not lost. A list is no alert, and stays out of the channel.
  if (!root || receipt.outcome != Receipt::Outcome::refused || message.event == MessageEvent::list)
    return receipt;
  Message outside = message;
  outside.list_in_thread = false;
  outside.legend.clear();  // It asks for reactions to a message that may be gone.
  return publish(session, outside, std::nullopt);
}

Receipt Bot::read_reactions(const Session& session, const PostName& post) const {
  const Identity own = identity(session);
  if (own.id.empty()) return own.receipt;  // Its own reactions would count as answers.
  Receipt receipt = list_reactions(session, post);
  std::erase_if(receipt.reactions, [&](const Reaction& reaction) {
    return reaction.user.empty() || reaction.user == own.id;
  });
  return receipt;
}

Bot::Reply Bot::ask(const Session& session, HttpRequest request) const {
  request.url.insert(0, account_.server);
  request.headers.emplace_back("Authorization", "Bearer " + session.token);
  Posted posted = post(session.channel, request, session.context, account_.is_own_error);
  const JsonView json = JsonView::parse(posted.response.body).value_or(JsonView{});
  Reply reply{std::move(posted.receipt), std::move(posted.response), json};
  Receipt& receipt = reply.receipt;
  receipt.detail = session.channel.redactor.scrub(receipt.detail);
  if (const auto milliseconds = json["retry_after_ms"].number(); milliseconds && !receipt.wait)
    receipt.wait = bounded_wait(Seconds{*milliseconds / 1000});  // Older Matrix servers.
  if (reply.response.status == 429 && !receipt.wait) receipt.wait = default_pause;
  if (reply.response.status == 401 && reply.refused()) blame_token(receipt);
  return reply;
}

void Bot::blame_token(Receipt& receipt) const {
  receipt.detail += "; the token is wrong or expired, so give this channel a new one";
  if (account_.token.file) receipt.outcome = Receipt::Outcome::retry;
}

Bot::Identity Bot::identity(const Session& session) const {
  {
    const std::scoped_lock lock(identity_mutex_);
    if (!own_id_.empty() && identified_token_ == session.token)
      return {{Receipt::Outcome::delivered}, own_id_};
  }
  Identity own = ask_identity(session);  // Not under the lock: the server may be slow.
  if (!own.id.empty()) {
    const std::scoped_lock lock(identity_mutex_);
    identified_token_ = session.token;
    own_id_ = own.id;
  }
  return own;
}

Bot::Identity Bot::identity_in(const Reply& reply, std::string_view key) {
  if (!reply.ok()) return {reply.receipt, ""};
  const std::string id = reply.json[key].text();
  return {id.empty() ? unreadable() : reply.receipt, id};
}

Receipt Bot::with_problems(Receipt receipt, const std::vector<std::string>& problems) {
  if (problems.empty() || receipt.outcome != Receipt::Outcome::delivered) return receipt;
  return {Receipt::Outcome::refused, join(problems, ". Also, ")};
}

std::string Bot::matches_nobody(const std::string& key, const std::string& who) {
  return key + " names " + who + ", which matches nobody there; copy it from their profile";
}

Receipt Bot::unreadable() {
  return {Receipt::Outcome::retry,
          "the answer is not in the service's own form; if it lasts, check this channel's address "
          "and any proxy before the service"};
}

}  // namespace regroup
