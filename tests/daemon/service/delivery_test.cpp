#include <utility>

#include "connectors/base/text.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::delivery_test {
namespace {

using namespace std::chrono_literals;

class Deliveries : public testing::Test, public Workspace {
 protected:
  Deliveries() { configure(threshold_of_ten); }
  void chat_answers(const FakeAnswer& answer) {
    network.handler = [answer](const HttpRequest&) { return answer; };
  }
  void use_slack(const std::string& url) {
    configure(threshold_of_ten + std::string(", notify: [slack, hook]"),
              "  slack: {type: slack, url: '" + url + "'}\n");
  }
  void use_mail() {
    configure(threshold_of_ten + std::string(", notify: [mail, hook]"),
              "  mail: {type: email, url: 'smtp://mail.test', from: r@x, to: [team@x, lead@x]}\n");
  }
  // The ids of the messages that were offered for `recipient`, since the last look.
  Words take_mail_for(const std::string& recipient) {
    Words taken;
    for (const Mail& mail : std::exchange(network.mails, {})) {
      if (!is_one_of(recipient, mail.to)) continue;
      const std::size_t start = mail.content.find("Message-ID: <") + 13;
      taken.push_back(mail.content.substr(start, mail.content.find('@', start) - start));
    }
    return taken;
  }
};

TEST_F(Deliveries, KeepTheirIdThroughRetriesAndRestarts) {
  chat_answers(answer_with("", 500));
  add_faults(10);
  EXPECT_THAT(run({"status"}).said(), HasSubstr("HTTP 500"));
  pass(1s);
  EXPECT_EQ(round().status, 1);
  chat_answers(answer_with("", 204));
  pass(2s);
  for (int restart = 0; restart < 3; ++restart) EXPECT_EQ(round().status, 0);
  ASSERT_THAT(posts(), SizeIs(3));
  EXPECT_EQ(posts().front()["id"].text(), posts().back()["id"].text());
  EXPECT_THAT(status()["undelivered"].items(), IsEmpty());
}

TEST_F(Deliveries, WaitAsLongAsAskedEvenOverARestart) {
  for (const auto& [header, wait] : {std::pair{"600", 600'000ms}, {"0.4", 400ms}}) {
    chat_answers(answer_with("", 429, {{"retry-after", header}}));
    network.requests.clear();
    add_faults(10);
    chat_answers(answer_with(""));
    pass(wait - 1ms);
    round();
    EXPECT_THAT(posts(), SizeIs(1));
    pass(1ms);
    round();
    EXPECT_THAT(posts(), SizeIs(2));
    json({"done", "app"});
    pass(1s);
  }
}

TEST_F(Deliveries, StopOnAPermanentErrorUntilTheChannelIsMended) {
  use_slack("http://old.test/services/T0/B0/PLANTEDSECRET");
  network.handler = [](const HttpRequest& request) {
    return request.url.starts_with("http://old") ? answer_with("no_service " + request.url, 404)
                                                 : answer_with("ok");
  };
  add_faults(10);
  pass(1h);
  round();
  EXPECT_THAT(posts("old.test"), SizeIs(1));
  EXPECT_THAT(events(), ElementsAre("coordinate"));
  EXPECT_THAT(run({"status"}).said(),
              AllOf(HasSubstr("slack was refused"), HasSubstr("no_service")));
  use_slack("http://new.test/services/T0/B0/other");
  round();
  EXPECT_THAT(posts("new.test"), SizeIs(1));
  EXPECT_THAT(events(), SizeIs(1));
}

TEST_F(Deliveries, LeakNoSecretAddress) {
  use_slack("http://old.test/services/T0/B0/PLANTEDSECRET");
  network.handler = [](const HttpRequest& request) -> FakeAnswer {
    return tl::unexpected(TransportError{"cannot reach " + request.url});
  };
  add_faults(10);
  pass(1min);
  std::string all;
  for (const Words& command : {Words{"run", "--once"},
                               {"status"},
                               {"history", "app", "--json"},
                               {"explain", "1"},
                               {"check", "--send-test"},
                               {"report", "app"}})
    all += run(command).said();
  EXPECT_THAT(all + file_text(path("regroup.db")),
              AllOf(HasSubstr("cannot reach"), Not(HasSubstr("PLANTEDSECRET"))));
}

TEST_F(Deliveries, DropAnAlertThatItsAllClearOvertookWhileWeWereDown) {
  chat_answers(answer_with("", 503));
  add_faults(10);
  chat_answers(answer_with(""));
  network.requests.clear();
  pass(1h);
  close_faults(10);
  round();
  EXPECT_THAT(events(), ElementsAre("clear"));
}

TEST_F(Deliveries, StayInOrder) {
  add_faults(10);
  chat_answers(answer_with("", 503));
  close_faults(10);
  add_faults(10);
  chat_answers(answer_with(""));
  network.requests.clear();
  pass(1min);
  round();
  EXPECT_THAT(events(), ElementsAre("clear", "coordinate"));
}

TEST_F(Deliveries, LeaveAnEndpointThatIsGoneAlone) {
  chat_answers(answer_with("", 410));
  add_faults(10);
  close_faults(10);
  EXPECT_THAT(posts(), SizeIs(1));
  EXPECT_EQ(status()["undelivered"].items().at(0)["event"].text(), "clear");
}

TEST_F(Deliveries, ReachADeferredRecipientWithoutMailingTheOthersTwice) {
  use_mail();
  network.recipient_replies = {{"lead@x", 450}};
  add_faults(10);
  EXPECT_THAT(run({"status"}).said(), HasSubstr("lead@x was put off (450)"));
  network.recipient_replies.clear();
  pass(1min);
  round();
  ASSERT_THAT(network.mails, SizeIs(2));
  EXPECT_THAT(network.mails[1].to, ElementsAre("lead@x"));
  EXPECT_EQ(network.mails[1].content, network.mails[0].content);
  EXPECT_THAT(status()["undelivered"].items(), IsEmpty());
}

TEST_F(Deliveries, RetryADeferredRecipientThoughTheLastIsRefused) {
  use_mail();
  network.recipient_replies = {{"team@x", 450}, {"lead@x", 550}};
  add_faults(10);
  network.recipient_replies.erase("team@x");
  for (int i = 0; i < 3; ++i) {
    pass(1min);
    round();
  }
  EXPECT_THAT(take_mail_for("team@x"), SizeIs(2));
  EXPECT_THAT(status()["undelivered"].items(), IsEmpty());
}

TEST_F(Deliveries, PassAFullMailboxWhichLaterGetsItsMailInOrder) {
  use_mail();
  add_faults(10);
  network.mails.clear();
  network.recipient_replies = {{"lead@x", 452}};
  close_faults(10);
  add_faults(10);
  ASSERT_THAT(events(), ElementsAre("coordinate", "clear", "coordinate"));
  const Words in_order{posts()[1]["id"].text(), posts()[2]["id"].text()};
  EXPECT_EQ(take_mail_for("team@x"), in_order);
  network.recipient_replies.clear();
  pass(1min);
  round();
  for (const Mail& mail : network.mails) EXPECT_THAT(mail.to, ElementsAre("lead@x"));
  EXPECT_EQ(take_mail_for("lead@x"), in_order);
}

TEST_F(Deliveries, CanBeTested) {
  EXPECT_THAT(run({"check", "--send-test"}).said(), HasSubstr("hook accepted the test"));
  EXPECT_THAT(events(), ElementsAre("test"));
  chat_answers(answer_with("bad", 403));
  const Printed failed = run({"check", "--send-test"});
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.said(), HasSubstr("HTTP 403"));
}

}  // namespace
}  // namespace regroup::delivery_test
