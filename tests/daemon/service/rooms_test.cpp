// What a room sees of a call when its service fails, or its channel's settings change.
#include <fmt/format.h>

#include <map>

#include "connectors/base/text.hpp"
#include "daemon/config/config.hpp"
#include "daemon/decisions/remote_answers.hpp"
#include "daemon/store/files.hpp"
#include "daemon/wording/call_update.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::rooms_test {
namespace {

using namespace std::chrono_literals;

constexpr const char* bot = "type: mattermost, url: 'http://chat.test', token: secret, channel: c1";
constexpr const char* slack_hook = "type: slack, url: 'http://chat.test/posts'";

// A Mattermost, which also takes any webhook at /posts.
class Rooms : public testing::Test, public Workspace {
 protected:
  Rooms() {
    use(bot);
    network.handler = [this](const HttpRequest& request) {
      if (request.url.starts_with("http://hook.test")) return answer_with("");
      for (const auto& [part, failure] : failures) {
        if (request.url.find(part) != std::string::npos) return failure;
      }
      if (request.url.ends_with("/patch")) edits.push_back(request.body);
      if (request.method == "GET" && request.url.ends_with("/reactions"))
        return answer_with("[" + reactions + "]");
      if (request.url.find("/users/") != std::string::npos) return answer_with(R"({"id": "bot"})");
      if (request.url.ends_with("/posts")) said.push_back(request.body);
      return answer_with(fmt::format(R"({{"id": "p{}"}})", said.size()));
    };
  }
  void use(const std::string& settings, const std::string& name = "chat") {
    configure(fmt::format("{}, notify: [{}, hook]", threshold_of_ten, name),
              fmt::format("  {}: {{{}}}\n", name, settings));
  }
  void fail(const std::string& part, int status) {
    failures[part] = answer_with(R"({"id": "api.some.app_error"})", status);
  }
  void react(const std::string& emoji) {
    reactions = fmt::format(R"({{"user_id": "lead", "emoji_name": "{}", "create_at": {}000}})",
                            emoji, unix_seconds(now()));
  }
  JsonView after(Seconds time) {
    pass(time);
    round();
    return status();
  }
  Answer by_link(AnswerKind kind) const {
    return {.kind = kind,
            .at = now(),
            .who = "lead",
            .via = AnswerWay::link,
            .thread = posts().at(0)["id"].text()};
  }
  bool take(const Answer& answer) {
    Database database(path("regroup.db"));
    return take_link_answer(database, load_config(path("regroup.yaml"), {}), "app", answer);
  }

  std::map<std::string, HttpResponse> failures;  // By a part of the URL.
  std::string reactions;
  Words said;
  Words edits;
};

TEST_F(Rooms, GetARefusedCallWithinAnHourOfTheMending) {
  fail("", 403);
  add_faults(10);
  EXPECT_EQ(status()["undelivered"].items().at(0)["next_attempt"].time(), now() + 1h);
  after(59min);
  EXPECT_THAT(posts("chat.test"), SizeIs(1));
  after(1min);
  EXPECT_THAT(posts("chat.test"), SizeIs(2));
  failures.clear();
  close_faults(3);
  EXPECT_THAT(after(1h)["undelivered"].items(), IsEmpty());
  after(2h);
  EXPECT_THAT(said, ElementsAre(AllOf(HasSubstr("Coordinate now"), HasSubstr("3 of 10"))));
}

TEST_F(Rooms, GetACallAfterAnOutageOfDays) {
  fail("", 503);
  add_faults(10);
  for (int i = 0; i < 22; ++i) after(4h);
  failures.clear();
  after(1h);
  EXPECT_THAT(said, ElementsAre(HasSubstr("Coordinate now")));
}

TEST_F(Rooms, HearNothingOfACallThatEndedWhileItWasRefused) {
  fail("", 403);
  add_faults(10);
  close_faults(10);
  failures.clear();
  after(2h);
  EXPECT_THAT(said, IsEmpty());
}

TEST_F(Rooms, GetARefusedEnding) {
  use("type: mattermost, url: 'http://chat.test/posts'");
  add_faults(10);
  fail("", 400);
  close_faults(10);
  failures.clear();
  after(1h);
  EXPECT_THAT(said, ElementsAre(HasSubstr("Coordinate now"), HasSubstr("All clear")));
}

TEST_F(Rooms, KeepTheirCallUnderANewNameAndToken) {
  add_faults(10);
  use(replace_all(bot, "secret", "renewed"), "developers");
  react("eyes");
  EXPECT_EQ(after(1min)["state"].text(), "coordinating");
  close_faults(10);
  EXPECT_THAT(said, ElementsAre(HasSubstr("Coordinate now"), HasSubstr(R"("root_id":"p1")")));
}

TEST_F(Rooms, GetTheCallOnceWhenTheyReplaceAnother) {
  add_faults(10);
  use(replace_all(bot, "c1", "c2"));
  after(1min);
  network.requests.clear();
  react("eyes");
  EXPECT_EQ(after(1min)["state"].text(), "coordinating");
  for (const HttpRequest& request : network.requests)
    EXPECT_THAT(request.url, Not(HasSubstr("/p1/")));
  use(slack_hook, "other");
  after(1min);
  after(1min);
  EXPECT_THAT(said, ElementsAre(HasSubstr("c1"), AllOf(HasSubstr("c2"), HasSubstr("React with")),
                                HasSubstr("is on it")));
  EXPECT_THAT(events(), IsEmpty());
}

TEST_F(Rooms, GetALongListOnceInTheThreadDespiteAFailure) {
  use(std::string(bot) + ", mention: '@here'");
  bool takes_replies = false;
  network.handler = [&, serve = network.handler](const HttpRequest& request) -> FakeAnswer {
    if (!takes_replies && request.body.find("root_id") != std::string::npos)
      return answer_with("", 503);
    return serve(request);
  };
  add_faults(15);
  after(1min);
  EXPECT_THAT(said, ElementsAre(AllOf(HasSubstr("and 5 more"), HasSubstr("call's thread"))));
  takes_replies = true;
  after(1h);
  after(1h);
  ASSERT_THAT(said, SizeIs(2));
  EXPECT_THAT(said[1], AllOf(HasSubstr(R"("root_id":"p1")"), HasSubstr("Fault 0"),
                             HasSubstr("Fault 14"), Not(HasSubstr("@here"))));
  EXPECT_THAT(events(), ElementsAre("coordinate"));
  close_faults(2);
  EXPECT_THAT(edits, ElementsAre(HasSubstr("call's thread")));
}

TEST_F(Rooms, GetNoListOutsideTheThreadOrAfterTheEnd) {
  for (const int status : {400, 503}) {
    const auto serve = network.handler;
    network.handler = [&](const HttpRequest& request) -> FakeAnswer {
      if (request.body.find("root_id") == std::string::npos) return serve(request);
      return answer_with(R"({"id": "api.some.app_error"})", status);
    };
    said.clear();
    add_faults(15);
    network.handler = serve;
    close_faults(15);
    EXPECT_THAT(said, ElementsAre(HasSubstr("Coordinate now"), HasSubstr("All clear"))) << status;
    after(1h);
    EXPECT_THAT(said, SizeIs(2)) << status;
  }
}

TEST_F(Rooms, GetALongListUnderTheCallsThreadKeyInGoogleChat) {
  use("type: google_chat, url: 'http://chat.test/space', mention: '@all'");
  add_faults(15);
  const auto sent = posts("chat.test");
  ASSERT_THAT(sent, SizeIs(2));
  EXPECT_EQ(sent[1]["thread"]["threadKey"].text(), sent[0]["thread"]["threadKey"].text());
  EXPECT_EQ(sent[1]["text"].text(), "The whole list: app");
}

TEST_F(Rooms, SeeAReminderWithoutFollowingTheThread) {
  add_faults(10);
  after(25h);
  ASSERT_THAT(said, SizeIs(2));
  EXPECT_THAT(said[1],
              AllOf(Not(HasSubstr("root_id")), HasSubstr("(http://chat.test/_redirect/pl/p1)")));
}

TEST_F(Rooms, MailAnOpenCallOnlyToNewRecipients) {
  use("type: email, url: 'smtp://mail.test', from: r@x, to: [team@x]");
  add_faults(10);
  use("type: email, url: 'smtp://mail.test', from: r@x, to: [team@x, lead@x]");
  after(1min);
  json({"done", "app"});
  after(1min);
  ASSERT_THAT(network.mails, SizeIs(3));
  EXPECT_THAT(network.mails[1].to, ElementsAre("lead@x"));
  EXPECT_THAT(network.mails[2].to, ElementsAre("team@x", "lead@x"));
}

TEST_F(Rooms, WithoutEditsAreToldOfAnswersButAProgramIsNot) {
  use(slack_hook);
  add_faults(10);
  for (const Words& answer : {Words{"snooze", "app", "--for", "2d"},
                              {"ack", "app"},
                              {"done", "app"},
                              {"done", "app", "--undo"}}) {
    json(answer);
    after(1min);
    after(1min);
  }
  close_faults(4);
  close_faults(6);
  EXPECT_THAT(said, ElementsAre(HasSubstr("Coordinate now"), HasSubstr("is on it"),
                                HasSubstr("The call of 2026-03-02 is over"),
                                HasSubstr("is open again"), HasSubstr("All clear")));
  EXPECT_THAT(events(), ElementsAre("coordinate", "clear"));
}

TEST_F(Rooms, LearnOfTheEndOutsideTheThreadWhenEditsAreRefused) {
  fail("/patch", 400);
  add_faults(10);
  close_faults(10);
  after(1h);
  EXPECT_THAT(said, ElementsAre(HasSubstr("Coordinate now"), HasSubstr("root_id"),
                                AllOf(HasSubstr("is over"), Not(HasSubstr("root_id")))));
  network.requests.clear();
  after(1h);
  EXPECT_THAT(network.requests, IsEmpty());
}

TEST_F(Rooms, GetTheLastEditAloneAfterAnOutage) {
  add_faults(10);
  fail("", 503);
  json({"done", "app"});
  for (int hour = 0; hour < 3; ++hour) after(1h);
  failures.clear();
  EXPECT_THAT(after(1h)["undelivered"].items(), IsEmpty());
  EXPECT_THAT(edits, ElementsAre(HasSubstr("Done")));
  EXPECT_THAT(said, SizeIs(1));
}

TEST_F(Rooms, ShowWhichFaultsAreOpenThoughTheirNumberIsTheSame) {
  const auto row = [&](int id, bool closed) {
    return fmt::format("fault,{0},{1},{2},Fault {0}\n", id, monday,
                       closed ? format_time(now()) : "");
  };
  const auto sync = [&](int closed) {
    pass(5min);
    std::string rows = "kind,id,at,closed_at,title\n";
    for (int id = 0; id < 10; ++id) rows += row(id, id == closed);
    json({"import", "app", write("in.csv", rows)});
    round();
  };
  for (const int closed : {-1, 0, 1}) sync(closed);
  ASSERT_THAT(edits, SizeIs(2));
  EXPECT_THAT(edits[1], AllOf(HasSubstr("Fault 0"), Not(HasSubstr("Fault 1"))));
}

TEST_F(Rooms, WhoseAnswersCannotBeReadShowInTheStatus) {
  add_faults(10);
  const Instant last_good_read = now();
  fail("/p1/reactions", 403);
  after(1h);
  EXPECT_EQ(after(24h)["unread_answers"].items().at(0)["since"].time(), last_good_read);
  EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("Answers in chat cannot be read"));
  EXPECT_THAT(said.at(1), AllOf(HasSubstr("regroup ack"), Not(HasSubstr("React"))));
  failures.clear();
  EXPECT_THAT(after(1h)["unread_answers"].items(), IsEmpty());
}

TEST_F(Rooms, TakeAReactionThatIsGivenAgain) {
  add_faults(10);
  react("zzz");
  after(1min);
  EXPECT_FALSE(after(169h)["episode"]["snoozed_until"].present());
  EXPECT_THAT(said.back(), HasSubstr("take it back"));
  react("zzz");  // No read has seen it missing.
  const JsonView snoozed = after(1min);
  EXPECT_EQ(snoozed["episode"]["snoozed_until"].time(), now() + 168h);
}

TEST_F(Rooms, TakeASecondSnoozeByLinkButNotAFormSentTwice) {
  add_faults(10);
  for (const Seconds later : {Seconds{0}, Seconds{72h}, Seconds{169h}}) {
    pass(later);
    const Instant until = now() + 168h;
    EXPECT_TRUE(take(by_link(AnswerKind::snooze)));
    pass(5s);
    EXPECT_TRUE(take(by_link(AnswerKind::snooze)));
    EXPECT_EQ(status()["episode"]["snoozed_until"].time(), until);
  }
}

TEST_F(Rooms, TakeNoAnswerForACallThatHasEnded) {
  add_faults(10);
  json({"done", "app"});
  EXPECT_FALSE(take(by_link(AnswerKind::ack)));
  pass(1min);
  add_faults(10);
  EXPECT_FALSE(take(by_link(AnswerKind::done)));
  EXPECT_EQ(status()["state"].text(), "due");
}

TEST_F(Rooms, IgnoreAReactionThatFollowsTheFlag) {
  add_faults(10);
  reactions = R"({"user_id": "lead", "emoji_name": "checkered_flag", "create_at": 1000},
                 {"user_id": "late", "emoji_name": "eyes", "create_at": 2000})";
  EXPECT_EQ(after(1min)["state"].text(), "developing");
  EXPECT_THAT(run({"history", "app"}).said(),
              AllOf(HasSubstr("done by lead"), Not(HasSubstr("late"))));
}

TEST_F(Rooms, GetTheOtherMessagesWhenOneIsDamaged) {
  for (const char* damage : {"{\"id\": ", "{}", "[1]", "{\"headline\": 7}"}) {
    fail("", 503);
    add_faults(10);
    Database(path("regroup.db"))
        .run("UPDATE deliveries SET message = ? WHERE state = 'pending'", damage);
    failures.clear();
    said.clear();
    after(1min);
    close_faults(10);
    EXPECT_THAT(said, ElementsAre(HasSubstr("All clear"))) << damage;
    EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("message to chat is damaged"));
    EXPECT_THAT(after(168h)["undelivered"].items(), IsEmpty());
  }
}

TEST_F(Rooms, SeeTheEndOfACallWhoseStoredMessageIsDamaged) {
  add_faults(10);
  Database(path("regroup.db"))
      .execute("UPDATE deliveries SET message = 'x'; UPDATE call_updates SET message = 'x'");
  json({"done", "app"});
  after(1min);
  EXPECT_THAT(edits, ElementsAre(AllOf(HasSubstr("Done"), HasSubstr("app"))));
}

TEST_F(Rooms, AreToldThatALateEndingIsNotThatOfTheNewerCall) {
  use(slack_hook);
  add_faults(10);
  json({"done", "app"});
  pass(1min);
  add_faults(10);
  ASSERT_THAT(said, SizeIs(3));
  EXPECT_THAT(said[2], AllOf(HasSubstr("is over"), HasSubstr("A newer call is open")));
}

TEST_F(Rooms, GetTheLastEditThoughANewerCallHasOpened) {
  add_faults(10);
  fail("", 401);
  json({"done", "app"});
  after(1min);
  add_faults(10);
  after(1h);
  failures.clear();
  after(1h);
  EXPECT_THAT(edits, ElementsAre(HasSubstr("Done")));
  EXPECT_THAT(said, ElementsAre(HasSubstr("Coordinate now"), HasSubstr("Coordinate now")));
}

TEST_F(Rooms, KeepTheFaultsThatCameAfterAFlagThatIsReadLate) {
  add_faults(10);
  fail("/p1/reactions", 503);
  pass(1h);
  add_faults(2);
  pass(1h);
  react("checkered_flag");
  pass(1h);
  add_faults(3);
  failures.clear();
  EXPECT_EQ(after(1h)["faults"].integer(), 3);
}

TEST_F(Rooms, ReportAReactionThatCannotBeAppliedAndTakeItLater) {
  add_faults(10);
  Database database(path("regroup.db"));
  const auto memory = database.value<std::string>("SELECT memory FROM projects");
  database.execute("UPDATE projects SET memory = 'x'");
  react("eyes");
  pass(1min);
  round();
  EXPECT_THAT(database.value<std::string>("SELECT read_error FROM posts"), HasSubstr("damaged"));
  database.run("UPDATE projects SET memory = ?", memory);
  EXPECT_EQ(after(1min)["state"].text(), "coordinating");
}

TEST_F(Rooms, SeeNoProgressAfterDoneThatAPollMayHaveMissed) {
  Project project = load_config(path("regroup.yaml"), {}).projects.at(0);
  const Call call{.progress = {.listed = 10, .remaining = 10}, .answered_by = "lead"};
  const auto note = [&] {
    Database database = open_for_reading({});
    const Snapshot snapshot;
    WorkList work(database, project, snapshot, now());
    return ended_call_update(project, call, Ending::done, work, now()).message.note;
  };
  EXPECT_THAT(note(), HasSubstr("0 of 10"));
  project.sources.emplace_back();
  EXPECT_EQ(note(), R"(lead said "done" on 2026-03-02.)");
}

}  // namespace
}  // namespace regroup::rooms_test
