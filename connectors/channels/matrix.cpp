#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>
#include <utility>
#include <vector>

#include "connectors/base/crypto.hpp"
#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/channels/bot.hpp"
#include "connectors/channels/markup.hpp"
#include "connectors/channels/matrix_room.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup::matrix {
namespace {

constexpr int most_pages = 10;  // A page has 100 reactions, the newest first.

bool is_whole_room(const std::string& mention) { return mention == "@room" || mention == "@here"; }

Json texts_of(const MessageLayout& layout, const std::string& pings) {
  std::string html =
      fmt::format(R"(<p>{}<b><span data-mx-color="{}">{}</span></b>{}{}</p>)", escape_markup(pings),
                  colour_of(layout.tone), as_html(layout.title), layout.lead.empty() ? "" : "<br>",
                  escape_markup(layout.lead));
  html += as_html(layout.above, "<p>", "</p>");
  if (!layout.items.empty()) html += "<ul>" + as_html(layout.items, "<li>", "</li>") + "</ul>";
  html += as_html(layout.below_with_links(), "<p>", "</p>");
  return {{"body", pings + as_plain_text(layout, /*guards=*/true)},
          {"format", "org.matrix.custom.html"},
          {"formatted_body", html}};
}

// An event holds 65,536 bytes, and an edit has both texts twice.
bool fits(const MessageLayout& layout) { return dump_json(texts_of(layout, "")).size() <= 28'000; }

// The message's id is left out, since the server recognises a retry.
Json render(const Message& message, const std::vector<std::string>& configured) {
  Json mentions = Json::object();
  std::string pings;
  for (const std::string& who :
       message.calls_for_action() ? configured : std::vector<std::string>{}) {
    const bool room = is_whole_room(who);
    if (room) mentions["room"] = true;
    if (!room) mentions["user_ids"].push_back(who);
    pings += (room ? "@room" : who) + " ";
  }
  Json content = texts_of(lay_out(message, fits), pings);
  // By default a notice notifies nobody.
  content["msgtype"] = message.event == MessageEvent::list ? "m.notice" : "m.text";
  content["m.mentions"] = mentions;
  // The specification cannot turn link previews off, but some clients honour this proposed field.
  if (!message.answer_url.empty()) content["com.beeper.linkpreviews"] = Json::array();
  return content;
}

// The specification gives every error an errcode.
bool is_own_error(std::string_view /*text*/, const JsonView& json) {
  return !json["errcode"].text().empty();
}

bool is_user_id(std::string_view text) {
  return text.starts_with('@') && text.find(':') != std::string_view::npos;
}

std::string key_of(Reaction::Kind kind) {
  if (kind == Reaction::Kind::ack) return "👀";
  return kind == Reaction::Kind::snooze ? "💤" : "🏁";
}

// Clients differ in whether they add a variation selector.
std::optional<Reaction::Kind> answer_of_key(const std::string& key) {
  using enum Reaction::Kind;
  const std::string bare = replace_all(replace_all(key, "\uFE0F", ""), "\uFE0E", "");
  for (const Reaction::Kind kind : {snooze, ack, done}) {
    if (key_of(kind) == bare) return kind;
  }
  return std::nullopt;
}

class MatrixBot final : public Bot {
 public:
  MatrixBot(Account account, std::vector<std::string> mentions)
      : Bot(std::move(account)), mentions_(std::move(mentions)) {}

 private:
  // The reply to a send does not name the sender, so a post stores a digest of the token instead.
  // The digest is too short to reveal the token.
  static std::string token_digest(const Session& session) {
    return fingerprint(session.token).substr(0, 5);
  }

  std::string room_path(const std::string& version) const {
    return "/" + version + "/rooms/" + url_encode(account().room);
  }

  Reply send(const Session& session, const std::string& type, const std::string& transaction,
             const Json& content) const {
    return ask(session, {room_path("v3") + "/send/" + type + "/" + url_encode(transaction),
                         "PUT",
                         {},
                         dump_json(content)});
  }

  // A homeserver accepts a reply to a deleted message, and an edit of it, but nobody sees them.
  std::optional<Receipt> refusal_if_deleted(const Session& session, const PostName& post) const {
    const Reply reply = ask(session, {room_path("v3") + "/event/" + url_encode(post.id)});
    if (!reply.json["unsigned"]["redacted_because"].present()) return std::nullopt;
    return Receipt{Receipt::Outcome::refused, "the call's message was deleted"};
  }

  Receipt publish(const Session& session, const Message& message,
                  const std::optional<PostName>& root) const override {
    Json content = render(message, mentions_);
    if (root) {
      if (auto refusal = refusal_if_deleted(session, *root)) return *refusal;
      content["m.relates_to"] = {{"rel_type", "m.thread"},
                                 {"event_id", root->id},
                                 {"is_falling_back", true},
                                 {"m.in_reply_to", {{"event_id", root->id}}}};
    }
    const std::string url = account().server + room_path("v3") + "/send/m.room.message/";
    Reply reply = send(session, "m.room.message", repeat_key(message, url), content);
    if (reply.ok()) {
      reply.receipt.post = PostName{.destination = destination(),
                                    .id = reply.json["event_id"].text(),
                                    .author = token_digest(session)}
                               .text();
    }
    return reply.receipt;
  }

  Receipt edit(const Session& session, const Message& message,
               const PostName& post) const override {
    if (auto refusal = refusal_if_deleted(session, post)) return *refusal;
    const Json whole = render(message, {});
    Json content = whole;
    content["body"] = "* " + whole["body"].get<std::string>();
    content["m.new_content"] = whole;
    content["m.relates_to"] = {{"rel_type", "m.replace"}, {"event_id", post.id}};
    // The id includes the time, or the server would drop an edit back to an earlier text as a
    // duplicate.
    const std::string transaction =
        fingerprint(dump_json(content) + std::to_string(unix_seconds(session.context.now)));
    return send(session, "m.room.message", "edit-" + transaction, content).receipt;
  }

  Receipt react(const Session& session, Reaction::Kind kind, const PostName& post) const override {
    const Json relation{{"rel_type", "m.annotation"}, {"event_id", post.id}, {"key", key_of(kind)}};
    const Reply reply = send(session, "m.reaction", "react-" + fingerprint(dump_json(relation)),
                             {{"m.relates_to", relation}});
    if (reply.json["errcode"].text() == "M_DUPLICATE_ANNOTATION")
      return {Receipt::Outcome::delivered, "already there"};
    return reply.receipt;
  }

  Receipt list_reactions(const Session& session, const PostName& post) const override {
    Identity author;
    if (post.author != token_digest(session)) {
      author =
          identity_in(ask(session, {room_path("v3") + "/event/" + url_encode(post.id)}), "sender");
      if (author.id.empty()) return author.receipt;
    }
    const std::string path =
        room_path("v1") + "/relations/" + url_encode(post.id) + "/m.annotation/m.reaction";
    Receipt receipt{Receipt::Outcome::delivered};
    std::string from;
    for (int page = 0; page < most_pages; ++page) {
      const Reply reply = ask(session, {with_query(path, {{"limit", "100"}, {"from", from}})});
      if (!reply.ok()) return reply.receipt;
      if (!reply.json["chunk"].is_list()) return unreadable();
      for (const JsonView& event : reply.json["chunk"].items()) {
        const auto kind = answer_of_key(event["content"]["m.relates_to"]["key"].text());
        if (!kind || event["sender"].text() == author.id) continue;
        receipt.reactions.push_back(
            {*kind, event["sender"].text(), moment_in(event["origin_server_ts"])});
      }
      from = reply.json["next_batch"].text();
      if (from.empty()) break;
    }
    return receipt;
  }

  Identity ask_identity(const Session& session) const override {
    return identity_in(ask(session, {"/v3/account/whoami"}), "user_id");
  }

  std::string ask_name(const Session& session, const std::string& user) const override {
    return ask(session, {"/v3/profile/" + url_encode(user) + "/displayname"})
        .json["displayname"]
        .text();
  }

  Receipt check_access(const Session& session, const std::string& own_id,
                       bool takes_answers) const override {
    const Reply reply = ask(session, {"/v3/joined_rooms"});
    if (!reply.ok()) return reply.receipt;
    if (!reply.json["joined_rooms"].is_list()) return unreadable();
    const std::vector<std::string> rooms = reply.json["joined_rooms"].texts();
    if (std::find(rooms.begin(), rooms.end(), account().room) == rooms.end()) {
      return {Receipt::Outcome::refused, own_id + " is not in " + account().room +
                                             "; invite that user, and accept as that user"};
    }
    const Reply state = ask(session, {room_path("v3") + "/state"});
    if (!state.ok()) return state.receipt;
    if (!state.json.is_list()) return unreadable();
    return with_problems(
        {Receipt::Outcome::delivered, "the token works, and its user is in the room"},
        problems_in(RoomState(state.json), own_id, takes_answers, session.channel.answer_by));
  }

  std::vector<std::string> problems_in(const RoomState& room, const std::string& own_id,
                                       bool takes_answers,
                                       const std::vector<std::string>& answer_by) const {
    if (!room.successor().empty())
      return {"the room was replaced by " + room.successor() +
              "; join that room, and set room to its id"};
    std::vector<std::string> problems;
    const auto need_level = [&](long long level, const std::string& action) {
      if (room.level_of(own_id) < level)
        problems.push_back(
            fmt::format("{} may not {}; give that user power level {}", own_id, action, level));
    };
    need_level(room.level_to_send("m.room.message"), "post");
    if (takes_answers && problems.empty())
      need_level(room.level_to_send("m.reaction"), "offer reactions");
    if (std::any_of(mentions_.begin(), mentions_.end(), is_whole_room))
      need_level(room.level_to_ping(), "ping with the mention @room");
    if (room.is_encrypted())
      problems.emplace_back(
          "the room is encrypted, and regroup's messages would not be; use an unencrypted room");
    for (const std::string& who : mentions_) {
      if (!is_whole_room(who) && !room.knows(who))
        problems.push_back(matches_nobody("mention", who));
    }
    for (const std::string& who : answer_by) {
      if (!room.knows(who)) problems.push_back(matches_nobody("answer_by", who));
    }
    return problems;
  }

  std::vector<std::string> mentions_;
};

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  const std::string server =
      read_public_url(settings.required("url", "https://matrix.example.org"));
  const Settings room = settings.required("room", "'!abc:example.org'");
  if (!room.text()->starts_with('!')) {
    room.fail_value(
        "is not a room id; copy the one that begins with ! from the room's settings, in quotes");
  }
  Bot::Account account{
      .server = server + "/_matrix/client",
      .room = *room.text(),
      .token = settings.required("token", "{env: MATRIX_TOKEN}").renewable_secret(),
      .is_own_error = is_own_error,
      .is_user_id = is_user_id};
  Bot::install(std::make_shared<MatrixBot>(std::move(account), settings["mention"].texts()),
               settings, channel);
  channel.edits_are_loud = true;
  channel.hides_replies = true;
  channel.fits_in_thread = fits;
  for (const std::string& who : settings["mention"].texts()) {
    if (!is_whole_room(who) && !is_user_id(who))
      channel.warnings.push_back("the mention " + who +
                                 " pings nobody; write a whole id, such as @lead:example.org");
  }
}

}  // namespace regroup::matrix
