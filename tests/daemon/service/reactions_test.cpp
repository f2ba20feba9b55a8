#include <fmt/format.h>

#include <map>

#include "connectors/base/text.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::reactions_test {
namespace {

using namespace std::chrono_literals;

// A Slack in which every message has the same reactions.
class Reactions : public testing::Test, public Workspace {
 protected:
  Reactions() {
    use("");
    network.handler = [this](const HttpRequest& request) {
      const std::string method = request.url.substr(request.url.rfind('/') + 1);
      asked[method].push_back(now());
      if (method == broken) return answer_with("", 503);
      std::vector<std::string> listed;
      for (const auto& [emoji, user] : reactions)
        listed.push_back(fmt::format(R"({{"name":"{}","users":["{}"],"count":1}})", emoji, user));
      return answer_with(fmt::format(
          R"({{"ok":true,"user_id":"UBOT","channel":"C1","ts":"1.{}","message":{{"reactions":[{}]}},"user":{{"real_name":"The Lead"}}}})",
          asked["chat.postMessage"].size(), join(listed, ",")));
    };
  }
  void use(const std::string& keys, int more_projects = 0) {
    std::string text = fmt::format(
        "channels:\n  chat: {{type: slack, token: xoxb-secret, channel: C1, api_url: "
        "'http://slack.test/api'{}}}\nprojects:\n  app: &app {{{}, notify: [chat]}}\n",
        keys, threshold_of_ten);
    for (int i = 0; i < more_projects; ++i) text += fmt::format("  p{}: *app\n", i);
    write("regroup.yaml", text);
  }
  std::string state_after(Seconds time) {
    pass(time);
    round();
    return status()["state"].text();
  }
  std::string last(const std::string& method) const {
    std::string body;
    for (const HttpRequest& request : network.requests)
      body = request.url.ends_with(method) ? request.body : body;
    return body;
  }

  std::multimap<std::string, std::string> reactions{
      {"eyes", "UBOT"}, {"zzz", "UBOT"}, {"checkered_flag", "UBOT"}};
  std::map<std::string, std::vector<Instant>> asked;
  std::string broken;
};

TEST_F(Reactions, AnswerOnceEachAndShowInTheCallAndTheHistory) {
  add_faults(10);
  EXPECT_THAT(last("chat.postMessage"),
              AllOf(HasSubstr("React with"), Not(HasSubstr("regroup ack"))));
  EXPECT_THAT(asked["reactions.add"], SizeIs(3));
  EXPECT_EQ(state_after(5min), "due");  // Its own are no answers.
  reactions.emplace("eyes", "U1");
  EXPECT_EQ(state_after(5min), "coordinating");
  EXPECT_THAT(last("chat.update"), HasSubstr("The Lead is on it"));
  EXPECT_THAT(run({"history", "app"}).said(), HasSubstr("ack by The Lead in chat"));
  reactions.emplace("zzz", "U2");
  EXPECT_EQ(state_after(5min), "due");
  EXPECT_EQ(state_after(5min), "due");  // The old eyes do not cancel the snooze.
  EXPECT_EQ(status()["episode"]["snoozed_until"].time(), now() - 5min + 168h);
  reactions.emplace("checkered_flag", "U1");
  EXPECT_EQ(state_after(5min), "developing");
  EXPECT_THAT(last("chat.update"), AllOf(HasSubstr("Done"), Not(HasSubstr("React with"))));
  json({"done", "app", "--undo"});
  EXPECT_EQ(state_after(5min), "due");
  EXPECT_THAT(last("chat.update"), AllOf(HasSubstr("Snoozed"), HasSubstr("React with")));
  EXPECT_THAT(asked["chat.postMessage"], SizeIs(1));
}

TEST_F(Reactions, AreOfferedOnlyOnTheCallWhoseListIsNotBroadcast) {
  add_faults(15);
  EXPECT_THAT(asked["chat.postMessage"], SizeIs(2));
  EXPECT_THAT(
      last("chat.postMessage"),
      AllOf(HasSubstr(R"("thread_ts":"1.1","reply_broadcast":false)"), Not(HasSubstr("React"))));
  EXPECT_THAT(asked["reactions.add"], SizeIs(3));
}

TEST_F(Reactions, CountAgainAfterAReadWithoutThem) {
  add_faults(10);
  const auto first = reactions.emplace("zzz", "U1");
  state_after(5min);
  reactions.erase(first);
  state_after(169h);
  reactions.emplace("zzz", "U1");
  state_after(5min);
  EXPECT_EQ(status()["episode"]["snoozed_until"].time(), now() + 168h);
}

TEST_F(Reactions, WithoutATimeCountFromTheLastGoodRead) {
  add_faults(10);
  state_after(1h);
  broken = "reactions.get";
  reactions.emplace("checkered_flag", "U1");
  pass(1h);
  add_faults(3);
  state_after(1h);
  broken.clear();
  EXPECT_EQ(state_after(1h), "developing");
  EXPECT_EQ(status()["faults"].integer(), 3);
}

TEST_F(Reactions, ComeOnlyFromThoseAllowedAndNotWhenSwitchedOff) {
  use(", answer_by: [U1]");
  add_faults(10);
  reactions.emplace("checkered_flag", "U2");
  EXPECT_EQ(state_after(5min), "due");
  use(", answers: false");
  reactions.emplace("checkered_flag", "U1");
  EXPECT_EQ(state_after(24h), "due");
  EXPECT_THAT(last("chat.postMessage"), AllOf(HasSubstr("regroup ack"), Not(HasSubstr("React"))));
}

TEST_F(Reactions, GivenWhileWeWereDownStopTheReminder) {
  add_faults(10);
  reactions.emplace("eyes", "U1");
  EXPECT_EQ(state_after(25h), "coordinating");
  EXPECT_THAT(asked["chat.postMessage"], SizeIs(1));
}

TEST_F(Reactions, ThatFailNeitherLoseNorRepeatAMessage) {
  for (const char* method : {"reactions.add", "reactions.get", "chat.update"}) {
    broken = method;
    asked.clear();
    add_faults(10);
    close_faults(2);
    pass(5min);
    close_faults(8);
    EXPECT_THAT(asked[method], Not(IsEmpty())) << method;
    EXPECT_THAT(asked["chat.postMessage"], SizeIs(2)) << method;
    EXPECT_THAT(last("chat.postMessage"), AllOf(HasSubstr("All clear"), HasSubstr("thread_ts")));
  }
}

TEST_F(Reactions, ShowProgressAndCostNoRequestWithoutACall) {
  add_faults(9);
  EXPECT_THAT(network.requests, IsEmpty());
  add_faults(1);
  close_faults(4);
  EXPECT_THAT(last("chat.update"),
              AllOf(HasSubstr("4 of 10 listed faults closed"), Not(HasSubstr("Fault 0"))));
  close_faults(6);
  EXPECT_THAT(last("chat.update"), HasSubstr("All clear"));
  network.requests.clear();
  EXPECT_EQ(state_after(5min), "developing");
  EXPECT_THAT(network.requests, IsEmpty());
}

TEST_F(Reactions, OfManyCallsStayWithinSlacksLimitsAndAreAllRead) {
  constexpr int calls = 70;
  use("", calls);
  std::string rows = "kind,id,at\n";
  for (int i = 0; i < 10; ++i) rows += fmt::format("fault,{},{}\n", i, monday);
  for (int i = 0; i < calls; ++i) json({"import", fmt::format("p{}", i), write("in.csv", rows)});
  round();
  reactions.emplace("eyes", "U1");
  for (int minute = 0; minute < 2; ++minute) state_after(1min);
  for (const JsonView& project : json({"status"}).items())
    EXPECT_EQ(project["state"].text(),
              project["project"].text() == "app" ? "developing" : "coordinating");
  const std::vector<Instant>& posted = asked["chat.postMessage"];
  ASSERT_THAT(posted, SizeIs(calls));
  EXPECT_GE(posted.back() - posted.front(), (calls - 1) * 1s);
  for (const char* method : {"reactions.add", "reactions.get", "chat.update"}) {
    const std::vector<Instant>& times = asked[method];
    ASSERT_GT(times.size(), 50) << method;
    for (std::size_t i = 50; i < times.size(); ++i)
      EXPECT_GE(times[i] - times[i - 50], 1min) << method;
  }
}

}  // namespace
}  // namespace regroup::reactions_test
