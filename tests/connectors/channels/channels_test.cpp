// With the tests of deliveries and calls, these cover the mistakes that other notifiers have made.
#include <fmt/format.h>

#include <map>
#include <sstream>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::channels_test {
namespace {

using Result = Receipt::Outcome;

struct Sender {
  explicit Sender(const std::string& type, const std::string& more = "")
      : channel(channel_from(
            fmt::format("{{type: {}, {}{}}}", type,
                        type == "matrix" ? "url: 'http://chat.test', room: '!r:x', token: PLANTED-1"
                        : type == "email" ? "url: 'smtp://chat.test', from: a@x.test, to: b@x.test"
                                          : "url: 'http://chat.test/a%2Fb/PLANTED-1?sig=x%3D'",
                        more))) {}

  Receipt send(const std::string& title = "Crash", int items = 1) {
    Message message{.id = "rg_1",
                    .event = MessageEvent::coordinate,
                    .project = title,
                    .headline = "Coordinate now",
                    .summary = "12 open faults"};
    message.items.assign(items,
                         {.title = title, .link = "https://tracker.test/1", .age = "2 days"});
    return channel.send(message, {network, console, at_time("2027-01-15T08:00:00Z")});
  }
  [[nodiscard]] const std::string& body() const { return network.requests.back().body; }

  Channel channel;
  FakeNetwork network;
  std::ostringstream console;
};

class HttpChannel : public testing::TestWithParam<std::string> {
 protected:
  Receipt answered(const FakeAnswer& answer) {
    sender.network.handler = [answer](const HttpRequest&) { return answer; };
    return sender.send();
  }
  Sender sender{GetParam()};
};

TEST_P(HttpChannel, TellsSuccessFromPassingAndLastingFailure) {
  for (const int status : {200, 202, 204})
    EXPECT_EQ(answered(answer_with("whatever", status)).outcome, Result::delivered);
  for (const int status : {408, 429, 500, 503})
    EXPECT_EQ(answered(answer_with("", status)).outcome, Result::retry);
  EXPECT_EQ(answered(answer_with("", 400)).outcome,
            GetParam() == "webhook" ? Result::retry : Result::refused);
  EXPECT_EQ(answered(answer_with("", 429, {{"retry-after", "7"}})).wait, Seconds{7});
  EXPECT_THAT(answered(answer_with("no PLANTED-1 here", 403)).detail, Not(HasSubstr("PLANTED")));
}

TEST_P(HttpChannel, RetriesWhatAProxySaysInTheServicesPlace) {
  const char* const page = "<!DOCTYPE html>\n<html><body>Back soon</body></html>";
  for (const char* body : {"", "404 page not found\n", "Not Found", "default backend - 404", page,
                           R"({"message": "no Route matched with those values"})",
                           R"({"code": 404, "message": "Not Found"})",
                           R"({"error": {"code": 404, "status": "Not Found"}})",
                           R"({"status": 404, "error": "Not Found"})"})
    EXPECT_EQ(answered(answer_with(body, 404)).outcome, Result::retry) << body;
  for (const int status : {302, 307, 401, 403, 405, 407, 501, 502})
    EXPECT_EQ(answered(answer_with(page, status)).outcome, Result::retry) << status;
  EXPECT_EQ(answered(answer_with(page)).outcome,
            GetParam() == "webhook" ? Result::delivered : Result::retry);
}

TEST_P(HttpChannel, BelievesTheServicesOwnRefusal) {
  const std::map<std::string, std::pair<HttpResponse, Result>> refusals{
      {"slack", {answer_with("channel_not_found", 404), Result::refused}},
      {"teams",
       {answer_with(R"({"error": {"code": "DirectApiRequestFailed"}})", 404), Result::refused}},
      {"discord",
       {answer_with(R"({"message": "Unknown Webhook", "code": 10015})", 404), Result::gone}},
      {"mattermost",
       {answer_with(R"({"id": "web.incoming_webhook.channel.app_error", "status_code": 404})", 404),
        Result::refused}},
      {"google_chat",
       {answer_with(R"({"error": {"code": 404, "status": "NOT_FOUND"}})", 404), Result::refused}},
      {"matrix", {answer_with(R"({"errcode": "M_NOT_FOUND"})", 404), Result::refused}},
      {"webhook", {answer_with("", 410), Result::gone}}};
  auto [response, outcome] = refusals.at(GetParam());
  EXPECT_EQ(answered(response).outcome, outcome);
  response.status = 403;
  EXPECT_EQ(answered(response).outcome, GetParam() == "webhook" ? Result::retry : Result::refused);
}

TEST_P(HttpChannel, KeepsTheAddressAsGiven) {
  sender.send();
  EXPECT_THAT(sender.network.requests[0].url,
              testing::StartsWith(
                  GetParam() == "matrix"
                      ? "http://chat.test/_matrix/client/v3/rooms/%21r%3Ax/send/m.room.message/rg_1"
                      : "http://chat.test/a%2Fb/PLANTED-1?sig=x%3D"));
}

TEST_P(HttpChannel, CutsBetweenCharactersAndFitsTheLargestIncident) {
  // Each is below what the service takes. The generic webhook carries every item whole.
  const std::map<std::string, std::size_t> most_bytes{
      {"slack", 13'200},       {"teams", 20'000},  {"discord", 16'000},   {"mattermost", 34'000},
      {"google_chat", 32'000}, {"matrix", 30'000}, {"webhook", 5'000'000}};
  for (const std::string character : {"é", "漢", "😀", "\"", "&", "\\"}) {
    for (const int length : {49, 50, 51, 69, 70, 71, 99, 100, 101, 139, 140, 141, 5000}) {
      std::string title;
      for (int i = 0; i < length; ++i) title += character;
      ASSERT_EQ(sender.send(title, length == 141 ? 200 : 12).outcome, Result::delivered);
      const JsonView json = JsonView::parse(sender.body()).value();
      EXPECT_EQ(sender.body().find("\uFFFD"), std::string::npos);
      EXPECT_LT(sender.body().size(), most_bytes.at(GetParam()));
      EXPECT_EQ(shorten(json["content"].text(), 2000), json["content"].text());
      for (const JsonView& embed : json["embeds"].items())
        EXPECT_EQ(shorten(embed["description"].text(), 4096), embed["description"].text());
      if (length == 141 && GetParam() != "webhook") {
        EXPECT_THAT(sender.body(), testing::ContainsRegex("and 1[0-9][0-9] more"));
      }
    }
  }
}

class ChatChannel : public HttpChannel {};
INSTANTIATE_TEST_SUITE_P(All, ChatChannel,
                         testing::Values("slack", "teams", "discord", "mattermost", "google_chat",
                                         "matrix"),
                         [](const auto& test) { return test.param; });

TEST_P(ChatChannel, KeepsLabelsAssigneesAndLinksInert) {
  const std::string hostile = "<!channel> @room <a href=x>";
  const WorkItem item{.label = hostile, .link = "javascript:alert(1)", .assignee = hostile};
  const Message message{.headline = "Coordinate now", .items = {item}, .earlier = {item}};
  ASSERT_EQ(sender.channel.send(message, {sender.network, sender.console, {}}).outcome,
            Result::delivered);
  EXPECT_THAT(sender.body(), AllOf(HasSubstr("channel"), Not(HasSubstr("javascript"))));
  // A TextRun in Teams, and the plain body in Matrix, have no markup.
  if (GetParam() == "teams") return;
  const std::string markup = GetParam() == "matrix"
                                 ? JsonView::parse(sender.body()).value()["formatted_body"].text()
                                 : sender.body();
  EXPECT_THAT(markup, AllOf(Not(HasSubstr("<!channel")), Not(HasSubstr("<a href=x"))));
}

TEST_P(ChatChannel, ShowsTheToneByASymbolAndAColour) {
  const Message message{.tone = Tone::good, .headline = "All clear"};
  ASSERT_EQ(sender.channel.send(message, {sender.network, sender.console, {}}).outcome,
            Result::delivered);
  EXPECT_THAT(sender.body(), AllOf(HasSubstr("✅ All clear"),
                                   HasSubstr(GetParam() == "teams"     ? R"("style":"good")"
                                             : GetParam() == "discord" ? R"("color":496725)"
                                                                       : "#079455")));
}

TEST_P(HttpChannel, ShowsTheNoteTheLegendAndTheAnswerLink) {
  sender.send();
  if (GetParam() == "webhook") {
    EXPECT_THAT(sender.body(), HasSubstr(R"("answer_url":null)"));
  } else {
    EXPECT_THAT(sender.body(), Not(HasSubstr("Answer")));
  }
  const Message message{.headline = "Coordinate now",
                        .legend = "React to answer",
                        .answer_url = "https://regroup.test/answer/t",
                        .note = "Zoë <!channel> is on it"};
  ASSERT_EQ(sender.channel.send(message, {sender.network, sender.console, {}}).outcome,
            Result::delivered);
  EXPECT_THAT(sender.body(), AllOf(HasSubstr("is on it"), HasSubstr(message.legend),
                                   HasSubstr(message.answer_url)));
  const std::map<std::string, std::string> marks{
      {"slack", R"("Zoë ‹!channel> is on it","style":{"bold":true})"},
      {"teams", R"("url":"https://regroup.test/answer/t","title":"Answer")"},
      {"discord", "**` Zoë ‹!channel> is on it `**"},
      {"mattermost", "**` Zoë ‹!channel> is on it `**"},
      {"google_chat", R"("buttons":[{"text":"Answer","onClick":{"openLink":{"url":"https:)"},
      {"matrix", "Answer: https://regroup.test"},
      {"webhook", R"("answer_url":"https:)"}};
  EXPECT_THAT(sender.body(), HasSubstr(marks.at(GetParam())));
}

INSTANTIATE_TEST_SUITE_P(All, HttpChannel,
                         testing::Values("slack", "teams", "discord", "mattermost", "google_chat",
                                         "matrix", "webhook"),
                         [](const auto& test) { return test.param; });

TEST(Channels, KeepHostileTitlesInertButPingAConfiguredMention) {
  const std::string hostile =
      "` <!channel> @everyone @room <users/all> <a href=\"x\">y</a> https://evil.test "
      "{{DATE(1)}}\n\x1b[2J\u202e";
  struct Case {
    const char* type;
    const char* mention;
    Words absent;
    const char* ping;
  };
  const Case cases[] = {
      {"slack", "@here", {"<!channel>", "https://evil"}, "<!here>"},
      {"teams", "lead@x.test", {"{{DATE", "https://evil"}, "<at>lead@x.test</at>"},
      {"discord", "@here", {"@everyone", "` ` "}, R"("parse":["everyone"])"},
      {"mattermost", "@here", {"<!channel>", "` ` "}, R"("@here )"},
      {"google_chat", "123", {"<users/all>", "<a href=\\\"x", "https://evil"}, "<users/123>"},
      {"matrix", "@lead:x", {"@room", "https://evil", "evil.test"}, R"("user_ids":["@lead:x"])"}};
  for (const Case& c : cases) {
    Sender sender(c.type, fmt::format(", mention: '{}'", c.mention));
    sender.send(hostile);
    EXPECT_THAT(sender.body(),
                AllOf(HasSubstr(c.ping), Not(HasSubstr("u001b")), Not(HasSubstr("\u202e"))));
    for (const std::string& text : c.absent)
      EXPECT_THAT(sender.body(), Not(HasSubstr(text))) << c.type;
  }
}

TEST(Channels, TellAWebhookThatIsGoneFromOneThatCanBeMended) {
  struct Case {
    const char* type;
    HttpResponse response;
    Result outcome;
  };
  const Case cases[] = {
      {"slack", answer_with("no_service", 404), Result::gone},
      {"slack", answer_with("channel_is_archived", 410), Result::refused},
      {"slack", answer_with(R"({"ok": false, "error": "not_authed"})"), Result::refused},
      {"teams", answer_with(R"({"error": {"code": "WorkflowNotFound"}})", 404), Result::gone},
      {"google_chat", answer_with("", 410), Result::gone},
      {"mattermost", answer_with("", 410), Result::gone},
      {"mattermost", answer_with("<html>Gone</html>", 410), Result::retry}};
  for (const Case& c : cases) {
    Sender sender(c.type);
    sender.network.handler = [&](const HttpRequest&) { return c.response; };
    EXPECT_EQ(sender.send().outcome, c.outcome) << c.type << " " << c.response.body;
  }
}

TEST(Channels, NameTheProjectInANotification) {
  for (const char* type : {"slack", "google_chat"}) {
    Sender sender(type);
    sender.send("billing");
    EXPECT_EQ(JsonView::parse(sender.body()).value()["text"].text(),
              "🔴 Coordinate now: billing. 12 open faults.");
  }
}

TEST(Channels, TeamsOnlyClaimsThatAMessageWasAccepted) {
  EXPECT_THAT(Sender("teams").send().detail, HasSubstr("accepted; check the channel"));
}

TEST(Channels, ReadEachVendorsOwnWait) {
  for (const auto& [type, body] : {std::pair{"discord", R"({"retry_after": 0.25})"},
                                   {"matrix", R"({"retry_after_ms": 250})"}}) {
    Sender sender(type);
    sender.network.handler = [text = body](const HttpRequest&) { return answer_with(text, 429); };
    EXPECT_EQ(sender.send().wait, Seconds{0.25});
  }
}

TEST(Channels, GiveEachRoomItsOwnKeyAndKeepItOnARetry) {
  for (const std::string settings :
       {"{type: matrix, url: 'http://chat.test', token: PLANTED-1, room: '!ROOM:x'}",
        "{type: google_chat, url: 'http://chat.test/v1/spaces/ROOM/messages?key=PLANTED-1'}"}) {
    const auto key_in = [&](const char* room) {
      Sender sender("slack");
      sender.channel = channel_from(replace_all(settings, "ROOM", room));
      sender.send();
      const std::string& url = sender.network.requests.at(0).url;
      return url.substr(url.find("rg_1"));
    };
    EXPECT_EQ(key_in("team"), key_in("team"));
    EXPECT_NE(key_in("team"), key_in("leads"));
  }
}

TEST(Channels, SignTheWebhookAsTheStandardSays) {
  const std::string key = "regroup-test-key-0123456789abcde";
  // Confirmed with the standard's own library.
  EXPECT_EQ(to_base64(hmac_sha256(key, R"(msg_1.1800000000.{"type":"alert.fired"})")),
            "LvJQD1SR2VIql+wCWmZmzlr65D8XQd/Yyw0Jk+30MmM=");
  Sender sender("webhook", ", secret: whsec_" + to_base64(key));
  sender.send();
  EXPECT_THAT(sender.network.requests[0].headers,
              testing::Contains(testing::Pair(
                  "webhook-signature",
                  "v1," + to_base64(hmac_sha256(key, "rg_1.1800000000." + sender.body())))));
}

TEST(Channels, MailTakesNoHeaderFromATitleAndRetriesOnly4xx) {
  Sender sender("email");
  sender.send("x\r\nBcc: evil@x.test");
  EXPECT_THAT(sender.network.mails.at(0).content,
              AllOf(HasSubstr("Message-ID: <rg_1@x.test>"), Not(HasSubstr("Bcc"))));
  EXPECT_TRUE(sender.network.mails[0].require_tls);
  for (const auto& [reply, outcome] :
       {std::pair{0, Result::retry}, {451, Result::retry}, {550, Result::refused}}) {
    sender.network.mail_error = TransportError{"no", reply};
    EXPECT_EQ(sender.send().outcome, outcome);
  }
}

TEST(Channels, GiveAProgramEveryItemWholeBesideTheFiveOldest) {
  Sender sender("webhook");
  const std::string title(200, 'x');
  sender.send(title, 40);
  const JsonView data = JsonView::parse(sender.body()).value()["data"];
  ASSERT_THAT(data["items"].items(), SizeIs(40));
  EXPECT_EQ(data["items"].items()[39]["title"].text(), title);
  ASSERT_THAT(data["oldest"].items(), SizeIs(5));
  EXPECT_EQ(data["oldest"].items()[0]["text"].text(), shorten(title, 140));
  EXPECT_EQ(data["text"].text(), "Coordinate now: 12 open faults");
}

}  // namespace
}  // namespace regroup::channels_test
