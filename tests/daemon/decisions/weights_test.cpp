#include <fmt/format.h>

#include "connectors/base/errors.hpp"
#include "daemon/store/database.hpp"
#include "tests/support/fake_tracker.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::weights_test {
namespace {

using namespace std::chrono_literals;

class Weighted : public testing::Test, public Workspace {
 protected:
  Weighted() { weigh("standard"); }
  void weigh(const std::string& weights) {
    configure(fmt::format("{}, weights: {}", threshold_of_ten, weights));
  }
  // Faults with the ids from `first` on.
  void file(int first, int count, const std::string& priority, bool closed = false) {
    pass(1min);
    std::string rows = "kind,id,at,closed_at,title,priority\n";
    for (int id = first; id < first + count; ++id)
      rows += fmt::format("fault,{},{},{},,{}\n", id, monday, closed ? format_time(now()) : "",
                          priority);
    json({"import", "app", write("in.csv", rows)});
    round();
  }
};

TEST(Weights, MatchPrioritiesAndLabelsAsTrackersWriteThem) {
  const Weights standard = *project_from("{team_size: 1, weights: standard}").weights;
  for (const auto& [priority, labels, weight] : {std::tuple{"BLOCKER", "", 8.0},
                                                 {"1 - Critical", "", 4},
                                                 {"", "bug\npriority::high", 2},
                                                 {"", "Priority/Low", 0.5},
                                                 {"", "high priority", 2},
                                                 {"Low", "P1: urgent", 4},
                                                 {"", "effort/low\nrisk: high\nlow-hanging", 1},
                                                 {"Medium", "", 1}})
    EXPECT_EQ(standard.grade(priority, labels).weight, weight) << priority << labels;
  const Weights own =
      *project_from("{team_size: 1, weights: {P0: 6, cosmetic: 0, default: 0.5}}").weights;
  EXPECT_EQ(own.grade("p0", "").weight, 6);
  EXPECT_EQ(own.grade("", "Cosmetic").weight, 0);
  EXPECT_EQ(own.grade("High", "").weight, 0.5);
  for (const char* wrong : {"heavy", "{high: -1}", "{high: 2, HIGH: 3}"})
    EXPECT_THROW(
        static_cast<void>(project_from(fmt::format("{{team_size: 1, weights: {}}}", wrong))),
        InputError)
        << wrong;
}

TEST_F(Weighted, TyposStopNobodyAndCrashesAreNamedFirstAndDecideProgress) {
  file(0, 20, "Trivial");
  file(20, 1, "Odd");
  EXPECT_THAT(events(), IsEmpty());
  EXPECT_EQ(status()["weighted_faults"].number(), 6);
  EXPECT_THAT(status()["unweighted_priorities"].texts(), ElementsAre("Odd"));
  file(21, 2, "Critical");
  ASSERT_THAT(events(), ElementsAre("coordinate"));
  const JsonView call = posts()[0];
  EXPECT_EQ(call["faults"].integer(), 23);
  EXPECT_THAT(call["data"]["text"].text(), HasSubstr("23 open faults that weigh 14, threshold 10"));
  EXPECT_THAT(call["data"]["detail"].text(), HasSubstr("2 Critical count as 4 each"));
  EXPECT_EQ(call["data"]["oldest"].items().at(0)["text"].text(), "21");
  file(21, 2, "Critical", true);
  pass(72h);
  round();
  EXPECT_EQ(posts().back()["data"]["outcome"].text(), "partly");
}

TEST_F(Weighted, AChangeOfPriorityMovesTheWeight) {
  file(0, 2, "Low");
  file(0, 1, "Critical");
  EXPECT_EQ(status()["weighted_faults"].number(), 4.5);
}

TEST_F(Weighted, SwitchingThemOnNeitherCallsNorClears) {
  weigh("off");
  file(0, 3, "Blocker");
  EXPECT_FALSE(status()["weighted_faults"].present());
  weigh("standard");
  round();
  EXPECT_THAT(events(), IsEmpty());
  weigh("off");
  file(3, 7, "Trivial");
  file(0, 3, "Blocker", true);
  weigh("standard");  // 24 of 25.75 are closed by weight.
  pass(1min);
  round();
  EXPECT_THAT(events(), ElementsAre("coordinate"));
}

TEST_F(Weighted, ASourceThatWasReadWithoutPrioritiesIsReadAgain) {
  FakeTracker tracker("github");
  network.handler = [&](const HttpRequest& request) { return tracker.answer(request); };
  const auto watch = [&](const char* weights) {
    configure(fmt::format("{}, start: 2026-01-01, weights: {}, sources: [{}]", threshold_of_ten,
                          weights, tracker.settings()));
    pass(1h);
    round();
  };
  tracker.add(4, now() - 24h);
  tracker.add(1, now() - 1h);
  watch("off");
  Database(path("regroup.db"))
      .execute("UPDATE sources SET graded = 0; UPDATE events SET labels = ''");
  watch("{bug: 3}");
  EXPECT_EQ(status()["weighted_faults"].number(), 15);
  EXPECT_THAT(events(), IsEmpty());
}

TEST_F(Weighted, TheFitAndTheReplayUseWeightedArrivals) {
  std::string rows = "kind,id,at,closed_at,title,priority\n";
  for (int day = 0; day < 300; ++day)
    rows += fmt::format("fault,{},{},,,Critical\n", day, format_time(now() - day * 24h));
  json({"import", "app", write("in.csv", rows)});
  configure("team_size: 10, start: 2025-01-01");
  const auto both = [&](const char* command) {
    return std::pair(json({command, "app"}), json({command, "app", "--set", "weights=standard"}));
  };
  const auto [plain, weighted] = both("fit");
  EXPECT_NEAR(*weighted["fault_growth"]["per_week"].number(),
              4 * *plain["fault_growth"]["per_week"].number(), 1e-9);
  const auto [slow, quick] = both("replay");
  // Four times the arrivals double the threshold, which is then met in half the time.
  EXPECT_NEAR(static_cast<double>(quick["alerts"].items().size()) /
                  static_cast<double>(slow["alerts"].items().size()),
              2, 0.25);
  EXPECT_NEAR(*quick["rules"].items()[1]["fault_weeks"].number(),
              4 * *slow["rules"].items()[1]["fault_weeks"].number(), 1e-6);
}

}  // namespace
}  // namespace regroup::weights_test
