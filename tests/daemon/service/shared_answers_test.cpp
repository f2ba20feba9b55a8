#include "daemon/service/shared_answers.hpp"

#include <fmt/format.h>

#include <thread>

#include "connectors/base/text.hpp"
#include "tests/support/fake_tracker.hpp"
#include "tests/support/running_daemon.hpp"

namespace regroup::shared_answers_test {
namespace {

using namespace std::chrono_literals;
using Reader = SharedAnswers::Reader;

// The server answers each request with its number.
class SharedAnswer : public testing::Test {
 protected:
  SharedAnswer() {
    network.handler = [this](const HttpRequest&) {
      return answer_with(std::to_string(network.requests.size()) + padding, status);
    };
  }
  std::string get(Reader& reader, const HttpRequest& request, const Route& route = {}) {
    return SharedAnswers::Connection(answers, reader, network).send(request, route)->body;
  }
  // By a poll that came due before any request was made.
  std::string get_as_another(const HttpRequest& request, const Route& route = {}) {
    Reader reader;
    return get(reader, request, route);
  }

  FakeNetwork network;
  SharedAnswers answers;
  int status = 200;
  std::string padding;
};

TEST_F(SharedAnswer, NeedsTheSameRequestCredentialsAndRoute) {
  for (int pass = 0; pass < 2; ++pass) {
    for (const HttpRequest& request : {HttpRequest{"a"},
                                       {"b"},
                                       {"a", "POST"},
                                       {"a", "POST", {}, "query"},
                                       {"a", "GET", {{"Authorization", "old"}}},
                                       {"a", "GET", {{"Authorization", "renewed"}}},
                                       {"a", "GET", {{"If-None-Match", "old"}}}})
      get_as_another(request);
    for (const Route& route : {Route{.proxy = "x"},
                               {.ca_file = "x"},
                               {.timeout = 1s},
                               {.cert_file = "x"},
                               {.key_file = "x"},
                               {.headers = {{"Authorization", "old"}}}})
      get_as_another({"a"}, route);
    EXPECT_THAT(network.requests, SizeIs(13));
  }
}

TEST_F(SharedAnswer, IsNeverOlderThanThePollsPreviousPage) {
  Reader first;
  Reader second;
  EXPECT_EQ(get(first, {"page 2"}), "1");
  EXPECT_EQ(get(second, {"page 1"}), "2");
  EXPECT_EQ(get(second, {"page 2"}), "3");
  EXPECT_EQ(get(second, {"page 2"}), "4");  // A poll that asks again wants a new answer.
}

TEST_F(SharedAnswer, IsFreshAndTellsItsAge) {
  Reader first{.now = Moment{10s}};
  EXPECT_EQ(get(first, {"a"}), "1");
  EXPECT_EQ(first.oldest_taken, std::nullopt);
  Reader in_time{.not_before = Moment{10s}, .now = Moment{50s}};
  EXPECT_EQ(get(in_time, {"a"}), "1");
  EXPECT_EQ(in_time.oldest_taken, Moment{10s});
  Reader too_late{.not_before = Moment{11s}, .now = Moment{71s}};
  EXPECT_EQ(get(too_late, {"a"}), "2");
  Reader resumed = answers.reader(0);
  EXPECT_EQ(get(resumed, {"a"}), "3");
}

TEST_F(SharedAnswer, IsAFailureOnlyAfterASecondTryUnlessTheServerAsksForAPause) {
  status = 502;
  for (const char* expected : {"1", "2", "2"}) EXPECT_EQ(get_as_another({"down"}), expected);
  EXPECT_EQ(get_as_another({"glitch"}), "3");
  status = 200;
  for (const char* expected : {"4", "4"}) EXPECT_EQ(get_as_another({"glitch"}), expected);
  status = 429;
  for (const char* expected : {"5", "5"}) EXPECT_EQ(get_as_another({"limited"}), expected);
}

TEST_F(SharedAnswer, IsAwaitedWhileItIsUnderWay) {
  network.hold("a");
  std::vector<std::jthread> polls(4);
  for (std::jthread& poll : polls)
    poll = std::jthread([this] { EXPECT_EQ(get_as_another({"a"}), "1"); });
  while (network.held() == 0) std::this_thread::yield();
  std::this_thread::sleep_for(20ms);
  network.release();
}

TEST_F(SharedAnswer, IsKeptWithinALimitAndForgotten) {
  padding.assign(SharedAnswers::most_bytes / 2, ' ');
  for (const char* url : {"kept", "too much", "kept", "too much"}) get_as_another({url});
  EXPECT_THAT(network.requests, SizeIs(3));
  EXPECT_LE(answers.bytes(), SharedAnswers::most_bytes);
  answers.forget(0);
  EXPECT_EQ(answers.bytes(), 0U);
}

class Teams : public Workspace {
 public:
  explicit Teams(const std::string& dialect) : tracker(dialect) {
    network.handler = [this](const HttpRequest& request) {
      pass(time_for_a_request);
      return failure ? *failure : tracker.answer(request);
    };
  }
  // A `#` in `faults` stands for the team's number.
  void watch(int teams, const std::string& faults = "true") {
    std::string text = "projects:\n";
    for (int team = 0; team < teams; ++team)
      text +=
          fmt::format("  t{}: {{{}, start: 2026-01-01, sources: [{}]}}\n", team, threshold_of_ten,
                      tracker.settings(replace_all(faults, "#", std::to_string(team))));
    write("regroup.yaml", text);
  }
  std::size_t requests_of_a_round() {
    pass(1h);
    network.requests.clear();
    round();
    return network.requests.size();
  }
  void expect_faults(int count) {
    const std::vector<JsonView> teams = json({"status"}).items();
    EXPECT_THAT(teams, Not(IsEmpty()));
    for (const JsonView& team : teams) EXPECT_EQ(team["faults"].integer(), count);
  }

  FakeTracker tracker;
  std::optional<HttpResponse> failure;
  Seconds time_for_a_request{0};
};

TEST(SharingTeams, CostWhatOneTeamDoesThoughAddedOnDifferentDays) {
  for (const std::string& dialect : FakeTracker::dialects()) {
    for (const int items : {0, 7}) {
      SCOPED_TRACE(fmt::format("{} with {} items", dialect, items));
      Teams teams(dialect);
      teams.tracker.add(items, teams.now() - 24h);
      teams.watch(1);
      teams.round();
      teams.requests_of_a_round();
      const std::size_t alone = teams.requests_of_a_round();
      for (const int count : {2, 5}) {
        teams.pass(25h + 1s);
        teams.watch(count);
        teams.round();
      }
      teams.requests_of_a_round();
      EXPECT_EQ(teams.requests_of_a_round(), alone);
      if (!teams.tracker.serves_releases()) teams.expect_faults(items);
    }
  }
}

TEST(SharingTeams, CostWhatOneTeamDoesThoughEachHasItsOwnFaultsAndOneIsDeleted) {
  for (const std::string& dialect : FakeTracker::issue_dialects()) {
    if (dialect == "redmine") continue;  // It has no labels.
    SCOPED_TRACE(dialect);
    Teams teams(dialect);
    teams.tracker.add(10, teams.now() - 24h);
    for (FakeTracker::Item& item : teams.tracker.items) {
      item.label = fmt::format("team-{}", item.number % 5);
      item.label_id += item.number % 5;
    }
    const auto idle_requests_of = [&](int count) {
      teams.watch(count, "{require_labels: [team-#]}");
      teams.round();
      teams.requests_of_a_round();
      return teams.requests_of_a_round();
    };
    const std::size_t alone = idle_requests_of(1);
    EXPECT_EQ(idle_requests_of(5), alone);
    teams.expect_faults(2);
    teams.tracker.items.resize(5);
    teams.requests_of_a_round();
    teams.expect_faults(1);
  }
}

TEST(SharingTeams, DateTheirLastGoodPollByTheOldestSharedAnswer) {
  Teams teams("github");
  teams.watch(6);
  teams.time_for_a_request = 5s;
  const Instant began = teams.now();
  teams.round();
  // The last team begins only when another has had all its answers.
  EXPECT_EQ(teams.json({"status", "t5"})["sources"].items().at(0)["last_good_poll"].time(), began);
  EXPECT_GT(teams.now(), began);
}

TEST(SharingTeams, AllReportAFailingServerThatIsAskedTwice) {
  Teams teams("github");
  teams.watch(10);
  teams.round();
  teams.failure = answer_with("", 502);
  EXPECT_EQ(teams.requests_of_a_round(), 2U);
  for (const JsonView& team : teams.json({"status"}).items())
    EXPECT_THAT(team["sources"].items().at(0)["error"].text(), HasSubstr("502"));
  teams.failure = answer_with("", 429, {{"retry-after", "600"}});
  EXPECT_EQ(teams.requests_of_a_round(), 1U);
}

TEST(SharingTeams, SeeAClosingInTheDaemonsNextRoundAndAfterAReload) {
  Teams teams("gitlab");
  teams.tracker.add(3, teams.now() - 1h);
  teams.watch(10);
  RunningDaemon daemon(teams);
  daemon.pass(5min);
  teams.network.requests.clear();
  daemon.pass(5min);
  EXPECT_THAT(teams.network.requests, SizeIs(1));
  const auto close = [&](std::size_t index) {
    teams.tracker.items[index].closed = true;
    teams.tracker.items[index].updated = teams.now();
  };
  close(0);
  daemon.pass(5min);
  teams.expect_faults(2);
  close(1);
  daemon.reload();
  teams.expect_faults(1);
}

}  // namespace
}  // namespace regroup::shared_answers_test
