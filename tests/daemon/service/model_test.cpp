// The whole daemon against a simple model of the truth, under seeded random events.
#include <algorithm>
#include <random>

#include "daemon/store/files.hpp"
#include "daemon/web/gate.hpp"
#include "tests/support/running_daemon.hpp"
#include "tests/support/two_trackers.hpp"

namespace regroup::model_test {
namespace {

using namespace std::chrono_literals;

enum class Trouble { none, down, last_pages_fail, lags };

int open_in(const FakeTracker& tracker) {
  return static_cast<int>(
      std::count_if(tracker.items.begin(), tracker.items.end(),
                    [](const FakeTracker::Item& item) { return !item.closed; }));
}

class DaemonModel : public testing::TestWithParam<int>, public TwoTrackers {
 protected:
  int below(int limit) { return static_cast<int>(random_() % limit); }

  void set_trouble(RunningDaemon& daemon, Trouble trouble) {
    trouble_ = trouble;
    breaks = [trouble](const HttpRequest& request) {
      return request.url.starts_with("http://slow.test") &&
             (trouble == Trouble::down || (trouble == Trouble::last_pages_fail &&
                                           request.url.find("state=opened") != std::string::npos));
    };
    if (trouble == Trouble::lags) return network.hold("slow.test");
    daemon.release();
    if (trouble == Trouble::last_pages_fail)
      daemon.reload();  // The next poll lists the open faults.
  }

  void act(RunningDaemon& daemon) {
    FakeTracker& tracker = below(2) == 0 ? quick : slow;
    const int choice = below(12);
    if (choice < 5) {
      tracker.add(1 + below(4), now());
    } else if (choice < 8) {
      close(tracker, 1 + below(6), choice == 7);
    } else if (choice < 10) {
      set_trouble(daemon,
                  trouble_ == Trouble::none ? static_cast<Trouble>(1 + below(3)) : Trouble::none);
    } else if (choice == 10 && trouble_ != Trouble::lags) {
      settings(below(2) == 0 ? ", alerts: {remind_every: 1h}" : "");
      daemon.reload();
    } else if (chat_has_a_call_) {
      const bool done = below(2) == 0;
      json({done ? "done" : "ack", "app"});
      chat_has_a_call_ = !done;
    }
  }

  void check_new_messages(int open) {
    for (const std::vector<JsonView> all = posts(); read_ < all.size(); ++read_) {
      const std::string event = all[read_]["event"].text();
      if (event == "stale" || event == "recovered") continue;
      EXPECT_EQ(chat_has_a_call_, event != "coordinate") << event;
      chat_has_a_call_ = event == "coordinate" || event == "reminder";
      if (event != "coordinate") continue;
      ++calls_;
      EXPECT_GE(open, 10);
      EXPECT_GE(all[read_]["faults"].integer(), 10);
      if (trouble_ == Trouble::none) {
        EXPECT_EQ(*all[read_]["faults"].integer() + *all[read_]["data"]["backlog"].integer(), open);
      }
    }
  }

  void check() {
    const int open = open_in(quick) + open_in(slow);
    check_new_messages(open);
    const Config config = load_config(path("regroup.yaml"), {});
    Database database = open_for_reading(config.database);
    EXPECT_EQ(gate_of(database, config.projects[0], now()).closed, chat_has_a_call_);
    const JsonView shown = status();
    EXPECT_EQ(shown["state"].text() != "developing", chat_has_a_call_);
    const long long known = *shown["faults"].integer() + *shown["backlog"].integer();
    if (trouble_ == Trouble::none) {
      EXPECT_EQ(known, open);
      slow_last_seen_ = open_in(slow);
    }
    EXPECT_GE(known, open_in(quick) + std::min(slow_last_seen_, open_in(slow)));
  }

  int calls_ = 0;

 private:
  std::mt19937 random_{static_cast<unsigned>(GetParam())};
  Trouble trouble_ = Trouble::none;
  bool chat_has_a_call_ = false;
  std::size_t read_ = 0;
  int slow_last_seen_ = 0;
};

TEST_P(DaemonModel, TheCountTheGateAndChatAgreeWithTheTruth) {
  RunningDaemon daemon(*this);
  daemon.pass(10min);
  for (int step = 0; step < 120 && !HasFailure(); ++step) {
    SCOPED_TRACE(step);
    act(daemon);
    daemon.pass(20min, 5min);
    check();
  }
  EXPECT_GE(calls_, 2);
}

INSTANTIATE_TEST_SUITE_P(Seeds, DaemonModel, testing::Range(1, 4));

}  // namespace
}  // namespace regroup::model_test
