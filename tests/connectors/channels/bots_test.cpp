// The channels that edit their messages and read reactions, each against a fake of its service.
#include <fmt/format.h>

#include <map>
#include <sstream>
#include <stdexcept>

#include "connectors/base/errors.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::bots_test {
namespace {

using Result = Receipt::Outcome;
using Kind = Reaction::Kind;
using Replies = std::map<std::string, HttpResponse>;  // By a part of the URL; the longest counts.

struct Service {
  std::string type;
  std::string settings;
  Replies replies;  // The bot is BOT. It and U1 have reacted, and U2 with another emoji.
  std::string identity, reading, thread_mark, ping;
  HttpResponse refusal;
  Replies outsider;
};

Service service(const std::string& type) {
  if (type == "slack") {
    return {
        type,
        "api_url: 'http://chat.test/api', channel: C1",
        {{"/api/", answer_with(R"({"ok": true, "channel": "C1", "ts": "17.0100"})")},
         {"auth.test", answer_with(R"({"ok": true, "user_id": "BOT"})")},
         {"users.info", answer_with(R"({"ok": true, "user": {"real_name": "Zoë"}})")},
         {"reactions.get", answer_with(R"({"ok": true, "message": {"reactions": [
                {"name": "eyes", "users": ["BOT", "U1"]}, {"name": "+1", "users": ["U2"]}]}})")}},
        "auth.test",
        "reactions.get",
        R"("thread_ts":"17.0100","reply_broadcast":true)",
        "<!here>",
        answer_with(R"({"ok": false, "error": "message_not_found"})"),
        {{"conversations.info", answer_with(R"({"ok": true, "channel": {"is_member": false}})")}}};
  }
  if (type == "mattermost") {
    const HttpResponse refusal = answer_with(R"({"id": "api.context.app_error"})", 403);
    return {type,
            "url: 'http://chat.test', channel: c1",
            {{"/api/v4/", answer_with(R"({"id": "p1"})", 201)},
             {"/users/me", answer_with(R"({"id": "BOT"})")},
             {"/users/U1", answer_with(R"({"username": "Zoë"})")},
             {"/posts/p1/reactions", answer_with(R"([{"user_id": "BOT", "emoji_name": "eyes"},
                {"user_id": "U1", "emoji_name": "eyes", "create_at": 1800000000123},
                {"user_id": "U2", "emoji_name": "+1"}])")}},
            "/users/me",
            "/posts/p1/reactions",
            R"("root_id":"p1")",
            "@here",
            refusal,
            {{"/channels/c1/members/BOT", refusal}}};
  }
  return {type,
          "url: 'http://chat.test', room: '!r:x'",
          {{"/send/", answer_with(R"({"event_id": "$e"})")},
           {"/whoami", answer_with(R"({"user_id": "BOT"})")},
           {"/joined_rooms", answer_with(R"({"joined_rooms": ["!r:x"]})")},
           {"/state",
            answer_with(R"([{"type": "m.room.power_levels", "content": {"users": {"BOT": 50}}}])")},
           {"/event/", answer_with(R"({"sender": "BOT", "content": {"body": "Coordinate now"}})")},
           {"/profile/U1/", answer_with(R"({"displayname": "Zoë"})")},
           {"/v1/rooms/%21r%3Ax/relations/%24e/", answer_with(R"({"chunk": [
              {"sender": "BOT", "content": {"m.relates_to": {"key": "👀"}}},
              {"sender": "U1", "origin_server_ts": 1800000000123,
               "content": {"m.relates_to": {"key": "👀\ufe0f"}}},
              {"sender": "U2", "content": {}}]})")}},
          "/whoami",
          "/v1/rooms/%21r%3Ax/relations/%24e/",
          R"("rel_type":"m.thread","event_id":"$e")",
          "@room",
          answer_with(R"({"errcode": "M_UNKNOWN"})", 400),
          {{"/joined_rooms", answer_with(R"({"joined_rooms": []})")}}};
}

struct Chat {
  explicit Chat(const std::string& type, const std::string& more = "token: PLANTED-1")
      : fake(service(type)), channel(configured(more)) {
    network.handler = [this](const HttpRequest& request) { return reply_to(request); };
  }

  [[nodiscard]] Channel configured(const std::string& more) const {
    return channel_from(
        fmt::format("{{type: {}, {}, mention: '@here', {}}}", fake.type, fake.settings, more));
  }
  [[nodiscard]] HttpResponse reply_to(const HttpRequest& request) const {
    std::string best;
    for (const auto& [part, reply] : fake.replies) {
      if (part.size() > best.size() && request.url.find(part) != std::string::npos) best = part;
    }
    return fake.replies.at(best);
  }
  void always(const HttpResponse& response) {
    network.handler = [response](const HttpRequest&) { return response; };
  }
  void call() { context.post = send().post; }
  Receipt send() { return channel.send(message, context); }
  Receipt edit() { return channel.send_edit(message, context); }
  Receipt react() { return channel.react(channel, Kind::done, context); }
  Receipt read() { return channel.read_reactions(channel, context); }
  Receipt probe() { return channel.probe(channel, context); }
  [[nodiscard]] const HttpRequest& last() const { return network.requests.back(); }

  Service fake;
  Channel channel;
  FakeNetwork network;
  std::ostringstream console;
  SendContext context{network, console, at_time("2027-01-15T08:00:00Z")};
  Message message{.id = "rg_1",
                  .event = MessageEvent::coordinate,
                  .project = "app",
                  .headline = "Coordinate now",
                  .summary = "12 open faults"};
};

class ChatBot : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { chat.call(); }
  Chat chat{GetParam()};
};

TEST_P(ChatBot, ThreadsUnderTheCallUnlessThatIsGone) {
  EXPECT_THAT(chat.last().body, Not(HasSubstr(chat.fake.thread_mark)));
  chat.message.event = MessageEvent::clear;
  EXPECT_EQ(chat.send().outcome, Result::delivered);
  EXPECT_THAT(chat.last().body, HasSubstr(chat.fake.thread_mark));
  chat.network.handler = [&](const HttpRequest& request) {
    const bool threaded = request.body.find(chat.fake.thread_mark) != std::string::npos;
    return threaded ? chat.fake.refusal : chat.reply_to(request);
  };
  EXPECT_EQ(chat.send().outcome, Result::delivered);
  std::erase_if(chat.network.requests,
                [](const HttpRequest& request) { return request.method == "GET"; });
  EXPECT_THAT(chat.network.requests, SizeIs(4));
}

TEST_P(ChatBot, EditsTheWholeMessageWithoutAPing) {
  EXPECT_THAT(chat.last().body, HasSubstr(chat.fake.ping));
  chat.message.note = "4 of 12 closed";
  EXPECT_EQ(chat.edit().outcome, Result::delivered);
  EXPECT_THAT(chat.last().body, AllOf(HasSubstr("4 of 12 closed"), HasSubstr("12 open faults"),
                                      Not(HasSubstr(chat.fake.ping))));
  chat.always(chat.fake.refusal);
  EXPECT_EQ(chat.edit().outcome, Result::refused);
}

TEST_P(ChatBot, OffersReactionsAndReadsOnlyPeoples) {
  EXPECT_EQ(chat.react().outcome, Result::delivered);
  EXPECT_THAT(chat.last().body, HasSubstr(GetParam() == "matrix" ? "🏁" : "checkered_flag"));
  const Receipt read = chat.read();
  ASSERT_THAT(read.reactions, SizeIs(1));
  EXPECT_EQ(read.reactions[0].kind, Kind::ack);
  EXPECT_EQ(read.reactions[0].user, "U1");
  EXPECT_EQ(read.reactions[0].at.value_or(Moment{}).time_since_epoch().count(),
            GetParam() == "slack" ? 0 : 1'800'000'000'123);
  chat.network.requests.clear();
  EXPECT_EQ(chat.read().outcome, Result::delivered);
  EXPECT_THAT(chat.network.requests, SizeIs(1));
}

TEST_P(ChatBot, TakesNoFailedReadForAnEmptyOne) {
  for (const std::string& broken : {chat.fake.identity, chat.fake.reading}) {
    Chat other(GetParam());
    other.call();
    other.fake.replies[broken] = answer_with(R"({"ok": true})");
    const Receipt read = other.read();
    EXPECT_EQ(read.outcome, Result::retry) << broken;
    EXPECT_THAT(read.reactions, IsEmpty());
  }
}

TEST_P(ChatBot, ReportsARateLimit) {
  chat.always(answer_with("", 429, {{"retry-after", "7"}}));
  for (const Receipt& receipt : {chat.send(), chat.edit(), chat.react(), chat.read()}) {
    EXPECT_EQ(receipt.outcome, Result::retry);
    EXPECT_EQ(receipt.wait, Seconds{7});
  }
}

TEST_P(ChatBot, NamesAUserOrNobody) {
  EXPECT_EQ(chat.channel.name_user(chat.channel, "U1", chat.context), "Zoë");
  chat.network.handler = [](const HttpRequest&) -> FakeAnswer { throw std::runtime_error("no"); };
  EXPECT_EQ(chat.channel.name_user(chat.channel, "U1", chat.context), "");
}

TEST_P(ChatBot, ProbeFindsAnIdThatMatchesNobody) {
  chat.channel = chat.configured(GetParam() == "matrix" ? "token: t, answer_by: ['@U9:x']"
                                                        : "token: t, answer_by: [U9]");
  chat.fake.replies["users.info"] = answer_with(R"({"ok": false, "error": "user_not_found"})");
  chat.fake.replies["/users/U9"] = answer_with(R"({"id": "app.user.missing_account.const"})", 404);
  const Receipt receipt = chat.probe();
  EXPECT_EQ(receipt.outcome, Result::refused);
  EXPECT_THAT(receipt.detail, testing::ContainsRegex("answer_by names @?U9"));
}

TEST_P(ChatBot, ProbeFindsABotOutsideItsChannel) {
  EXPECT_EQ(chat.probe().outcome, Result::delivered);
  for (const auto& [part, reply] : chat.fake.outsider) chat.fake.replies[part] = reply;
  const Receipt receipt = chat.probe();
  EXPECT_EQ(receipt.outcome, Result::refused);
  EXPECT_THAT(receipt.detail, HasSubstr("is not in"));
}

TEST_P(ChatBot, FollowsItsTokensFileAndHidesTheNewToken) {
  const TempDir folder;
  const std::string file = folder.write("token", "PLANTED-1");
  chat.channel = chat.configured(fmt::format("token: {{file: '{}'}}", file));
  folder.write("token", "PLANTED-2");
  chat.always(answer_with(
      R"({"ok": false, "error": "bad PLANTED-2", "errcode": "M_UNKNOWN_TOKEN", "id": "a.b"})",
      401));
  for (const Receipt& receipt :
       {chat.send(), chat.edit(), chat.react(), chat.read(), chat.probe()}) {
    EXPECT_THAT(receipt.detail, AllOf(HasSubstr("wrong or expired"), Not(HasSubstr("PLANTED"))));
    EXPECT_EQ(receipt.outcome, Result::retry);
  }
  EXPECT_THAT(chat.last().headers,
              testing::Contains(testing::Pair("Authorization", "Bearer PLANTED-2")));
}

TEST_P(ChatBot, LeavesAPostFromOtherSettingsAlone) {
  chat.context.post = R"({"destination": "elsewhere", "id": "1"})";
  EXPECT_EQ(chat.edit().outcome, Result::refused);
  EXPECT_EQ(chat.read().outcome, Result::refused);
  EXPECT_THAT(chat.network.requests, SizeIs(1));
  EXPECT_EQ(chat.send().outcome, Result::delivered);
  EXPECT_EQ(chat.last().body, chat.network.requests[0].body);
}

TEST_P(ChatBot, ReadsWhoMayAnswer) {
  const Channel mute = chat.configured("token: PLANTED-1, answers: false");
  EXPECT_TRUE(mute.edit && !mute.react && !mute.read_reactions);
  EXPECT_EQ(mute.rate_limit_key, chat.channel.rate_limit_key);
  EXPECT_NE(chat.configured("token: PLANTED-2").rate_limit_key, mute.rate_limit_key);
  EXPECT_EQ(mute.pace, Seconds{GetParam() == "slack" ? 1 : 0});
  EXPECT_EQ(mute.edits_are_loud, GetParam() == "matrix");
  const std::string id = GetParam() == "matrix" ? "@lead:x" : "U1";
  EXPECT_THAT(chat.configured("token: t, answer_by: ['" + id + "']").answer_by, ElementsAre(id));
  EXPECT_THROW((void)chat.configured("token: t, answer_by: []"), InputError);
  EXPECT_THROW((void)chat.configured("token: t, answer_by: ['@lead']"), InputError);
}

INSTANTIATE_TEST_SUITE_P(All, ChatBot, testing::Values("slack", "mattermost", "matrix"),
                         [](const auto& test) { return test.param; });

TEST(SlackBot, ReadsTheErrorInEvery200) {
  Chat chat("slack");
  chat.call();
  const auto after = [&](const char* error) {
    chat.always(answer_with(fmt::format(R"({{"ok": false, "error": "{}"}})", error)));
    return chat.react();
  };
  EXPECT_EQ(after("already_reacted").outcome, Result::delivered);
  EXPECT_EQ(after("internal_error").outcome, Result::retry);
  EXPECT_EQ(after("invalid_auth").outcome, Result::refused);
  EXPECT_EQ(after("ratelimited").wait, Seconds{30});
  EXPECT_THAT(after("not_in_channel").detail, HasSubstr("/invite"));
}

TEST(SlackBot, ReadsByAFormAndNamesAMissingScope) {
  Chat chat("slack");
  chat.call();
  chat.fake.replies["reactions.get"] = answer_with(R"({"ok": false, "error": "missing_scope"})");
  EXPECT_EQ(chat.read().outcome, Result::refused);
  EXPECT_EQ(chat.last().body, "channel=C1&timestamp=17.0100&full=true");
  chat.network.requests.clear();
  EXPECT_THAT(chat.probe().detail, HasSubstr("lacks the scope reactions:read;"));
  for (const HttpRequest& request : chat.network.requests)
    EXPECT_THAT(request.url, Not(HasSubstr("postMessage")));
}

TEST(MattermostBot, TakesNullForNoReactions) {
  Chat chat("mattermost");
  chat.call();
  chat.fake.replies[chat.fake.reading] = answer_with("null\n");
  EXPECT_EQ(chat.read().outcome, Result::delivered);
}

TEST(MattermostBot, ProbeFindsMissingPermissions) {
  Chat chat("mattermost");
  chat.fake.replies["/members/BOT"] = answer_with(R"({"roles": "channel_user"})");
  const auto with = [&](const char* permissions) {
    chat.fake.replies["/roles/names"] =
        answer_with(fmt::format(R"([{{"permissions": [{}]}}])", permissions));
    return chat.probe();
  };
  EXPECT_THAT(with("").detail, HasSubstr("may not post"));
  EXPECT_THAT(with(R"("create_post")").detail, HasSubstr("would not ping"));
  EXPECT_EQ(with(R"("create_post", "use_channel_mentions")").outcome, Result::delivered);
}

TEST(MatrixBot, ProbeReadsTheRoomsState) {
  const auto levels = [](const char* content) {
    return fmt::format(R"({{"type": "m.room.power_levels", "content": {{{}}}}})", content);
  };
  const auto created = [&](int version) {
    return fmt::format(
        R"({}, {{"type": "m.room.create", "sender": "BOT", "content": {{"room_version": "{}"}}}})",
        levels(""), version);
  };
  const std::pair<std::string, const char*> cases[] = {
      {levels(R"("users_default": 50)"), "the token works"},
      {levels(R"("notifications": {"room": 0})"), "the token works"},
      {levels(R"("users": {"BOT": 49})"), "may not ping"},
      {levels(R"("events_default": 10)"), "may not post; give that user power level 10"},
      {levels(R"("events": {"m.reaction": 10})"), "may not offer reactions"},
      {created(11), "may not ping"},
      {created(12), "the token works"},
      {R"({"type": "m.room.encryption", "content": {}})", "is encrypted"},
      {R"({"type": "m.room.tombstone", "content": {"replacement_room": "!n"}})", "replaced by !n"}};
  for (const auto& [events, words] : cases) {
    Chat chat("matrix");
    chat.fake.replies["/state"] = answer_with("[" + events + "]");
    EXPECT_THAT(chat.probe().detail, HasSubstr(words)) << events;
  }
}

TEST(MatrixBot, NeitherEditsNorRepliesToADeletedCall) {
  Chat chat("matrix");
  chat.call();
  chat.fake.replies["/event/"] =
      answer_with(R"({"content": {}, "unsigned": {"redacted_because": {}}})");
  EXPECT_EQ(chat.edit().outcome, Result::refused);
  chat.message.legend = "React to the call";
  chat.message.answer = "regroup ack app";
  EXPECT_EQ(chat.send().outcome, Result::delivered);
  EXPECT_THAT(chat.last().body,
              AllOf(HasSubstr("regroup ack"), Not(HasSubstr("React")), Not(HasSubstr("m.thread"))));
}

TEST(MatrixBot, ReadsEveryPageAndNotItsPredecessorsReactions) {
  Chat chat("matrix");
  chat.call();
  chat.channel = chat.configured("token: PLANTED-2");
  chat.fake.replies["/whoami"] = answer_with(R"({"user_id": "NEW"})");
  chat.fake.replies["/event/%24e"] = answer_with(R"({"sender": "BOT"})");
  chat.fake.replies["/%24e/m.annotation/m.reaction?limit=100&from=n"] =
      chat.fake.replies[chat.fake.reading];
  chat.fake.replies[chat.fake.reading] = answer_with(R"({"chunk": [], "next_batch": "n"})");
  const Receipt read = chat.read();
  ASSERT_THAT(read.reactions, SizeIs(1));
  EXPECT_EQ(read.reactions[0].user, "U1");
}

TEST(DiscordWebhook, EditsInItsThreadAndOutlivesADeletedMessage) {
  Chat chat("slack");
  chat.channel = channel_from(
      "{type: discord, url: 'http://chat.test/1/PLANTED?thread_id=5', mention: '@here'}");
  chat.always(answer_with(R"({"id": "77"})"));
  chat.call();
  EXPECT_EQ(chat.edit().outcome, Result::delivered);
  EXPECT_EQ(chat.last().method + " " + chat.last().url,
            "PATCH http://chat.test/1/PLANTED/messages/77?thread_id=5");
  EXPECT_THAT(chat.last().body,
              AllOf(HasSubstr(R"("allowed_mentions":{"parse":[]})"), Not(HasSubstr("@here"))));
  chat.always(answer_with(R"({"code": 10008})", 404));
  EXPECT_EQ(chat.edit().outcome, Result::refused);
  chat.always(answer_with(R"({"code": 30046})", 400));
  EXPECT_EQ(chat.edit().outcome, Result::retry);
  EXPECT_FALSE(chat.channel.react || chat.channel.read_reactions);
}

}  // namespace
}  // namespace regroup::bots_test
