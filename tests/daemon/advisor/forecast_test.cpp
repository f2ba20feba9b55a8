#include "daemon/advisor/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <iostream>
#include <optional>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "connectors/files/history_file.hpp"
#include "daemon/advisor/explanation.hpp"
#include "tests/support/simulated_team.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::forecast_test {
namespace {

using std::chrono::days;

// How a team answers a call.
struct Temper {
  double share;  // Of the list, how much it fixes.
  days delay;
  days span;
};

constexpr Temper fixes_all{1, days{0}, days{3}};
constexpr Temper fixes_most_next_sprint{0.8, days{14}, days{5}};

struct Tally {
  int early = 0;  // Calls that came before their range.
  int held = 0;
  int late = 0;
  std::vector<double> widths;  // The wait for the latest date over the wait for the earliest.

  [[nodiscard]] int tries() const { return early + held + late; }
  [[nodiscard]] double share(int part) const { return static_cast<double>(part) / tries(); }
};

Project plain_project() { return project_from("team_size: 10"); }
Project weighted_project() { return project_from("{team_size: 10, weights: standard}"); }

// Judges a history day by day from `start`, with a year's lead, and asks weekly for a forecast.
class Walk {
 public:
  Walk(History whole, Instant start, const Temper& temper, const Project& project = plain_project())
      : project_(project), whole_(std::move(whole)), temper_(temper) {
    std::erase_if(whole_.releases,
                  [&](const auto& release) { return release.at < start - days{365}; });
    std::erase_if(whole_.faults,
                  [&](const auto& fault) { return fault.opened < start - days{365}; });
    known_.start = start;
    known_.silence_is_data = whole_.silence_is_data;
  }

  void run_until(Instant end, Tally& tally) {
    std::vector<std::pair<Instant, Forecast>> forecasts;
    std::vector<Instant> calls;
    int day = 0;
    for (Instant now = *known_.start; now < end; now += days{1}, ++day) {
      const bool asked = day % 7 == 0;
      const bool is_due = known_.silence_is_data && state_.next_evaluation <= now;
      if (!learn(now) && !asked && !is_due && !state_.call && !state_.cooldown) continue;
      const Advice advice = evaluate(now);
      if (advice.step.kind == Step::Kind::coordinate) calls.push_back(now);
      if (!asked) continue;
      if (const auto next = forecast(project_, advice, now)) forecasts.emplace_back(now, *next);
    }
    for (const auto& [made, next] : forecasts) {
      if (next.latest >= end) continue;
      tally.widths.push_back(Hours{next.latest - made + days{1}} /
                             (next.earliest - made + days{1}));
      const auto call = std::upper_bound(calls.begin(), calls.end(), made);
      // A call is seen up to a day late here.
      if (call == calls.end() || *call > next.latest + days{1})
        ++tally.late;
      else
        ++(*call < next.earliest ? tally.early : tally.held);
    }
  }

 private:
  // Returns whether a fault or a release has come, either of which may open a call.
  bool learn(Instant now) {
    const std::size_t before = known_.releases.size() + known_.faults.size();
    known_.revision = Revision{unix_seconds(now)};
    if (known_.silence_is_data) known_.faults_polled_at = now;
    for (auto i = known_.releases.size();
         i < whole_.releases.size() && whole_.releases[i].at <= now; ++i)
      known_.releases.push_back({whole_.releases[i].at, known_.revision});
    for (auto i = known_.faults.size(); i < whole_.faults.size() && whole_.faults[i].opened <= now;
         ++i) {
      known_.faults.push_back({EventId{std::ssize(known_.faults) + 1}, whole_.faults[i].opened,
                               std::nullopt, known_.revision});
      known_.faults.back().weight = whole_.faults[i].weight;
    }
    for (std::size_t i = 0; i < known_.faults.size(); ++i) {
      if (!known_.faults[i].closed && whole_.faults[i].closed <= now)
        known_.faults[i].closed = whole_.faults[i].closed;
    }
    return known_.releases.size() + known_.faults.size() > before;
  }

  Advice evaluate(Instant now) {
    Advice advice = advise(project_, known_, state_, now);
    state_ = advice.state;
    if (advice.step.ended)
      known_.calls.push_back({advice.step.ended->opened, now, *advice.step.ending});
    for (const EventId id : advice.moved_to_backlog)
      known_.faults.at(static_cast<std::size_t>(id) - 1).backlogged = now;
    if (advice.step.kind == Step::Kind::coordinate) plan_fixes(state_.call->list, now);
    return advice;
  }

  void plan_fixes(std::vector<EventId> list, Instant now) {
    std::shuffle(list.begin(), list.end(), random_);
    list.resize(
        static_cast<std::size_t>(std::ceil(temper_.share * static_cast<double>(list.size()))));
    for (const EventId id : list) {
      const std::chrono::hours into{1 + random_() % (24 * temper_.span.count())};
      auto& closed = whole_.faults.at(static_cast<std::size_t>(id) - 1).closed;
      closed = std::min<Instant>(closed.value_or(Instant::max()), now + temper_.delay + into);
    }
  }

  Project project_;
  History whole_;
  Temper temper_;
  History known_;
  AdvisorState state_;
  std::mt19937 random_{1};
};

double median_width(Tally tally) {
  std::sort(tally.widths.begin(), tally.widths.end());
  return tally.widths.at(tally.widths.size() / 2);
}

void expect_four_in_five(const Tally& tally) {
  std::cout << fmt::format("  held {} of {}; {} calls came earlier, and {} later; width {:.1f}\n",
                           tally.held, tally.tries(), tally.early, tally.late, median_width(tally));
  EXPECT_GT(tally.tries(), 200);
  EXPECT_NEAR(tally.share(tally.held), 0.8, 0.1);
  EXPECT_LT(tally.share(std::max(tally.early, tally.late)), 0.2);
}

TEST(Forecasts, HoldFourTimesInFiveOnRealHistories) {
  REQUIRE_SHARED("histories");
  Tally tally;
  for (const std::string name : {"alloy", "daffodil", "bitcoin-gui", "neovim"}) {
    const History history = history_from(shared_path("histories/" + name + ".csv"));
    const Instant end = history.releases.back().at;
    const Instant start =
        std::max<Instant>(history.releases.front().at + days{182}, end - days{730});
    for (const Temper& temper : {fixes_all, fixes_most_next_sprint})
      Walk(history, start, temper).run_until(end, tally);
  }
  expect_four_in_five(tally);
}

History weighted_history(const std::string& name, const Project& project) {
  const auto path = shared_path("histories/" + name + ".csv");
  History history = history_from(path);
  if (!project.weights) return history;
  auto fault = history.faults.begin();
  read_history_file(path, {}, [&](const Event& event) {
    if (event.kind == EventKind::fault)
      (fault++)->weight = project.weights->grade(event.priority, "").weight;
  });
  return history;
}

// Walks through each history after its first half-year, in stretches of two years.
Tally score(const Words& names, const Project& project, bool polled) {
  Tally tally;
  for (const std::string& name : names) {
    History history = weighted_history(name, project);
    history.silence_is_data = polled;
    const Instant first = *history.first_event() + days{182};
    const Tally before = tally;
    for (Instant end = *history.last_event(); end > first + days{182}; end -= days{730}) {
      for (const Temper& temper : {fixes_all, fixes_most_next_sprint})
        Walk(history, std::max<Instant>(first, end - days{730}), temper, project)
            .run_until(end, tally);
    }
    std::cout << fmt::format("  {}: {} of {}\n", name, tally.held - before.held,
                             tally.tries() - before.tries());
  }
  return tally;
}

// Only a polled project is called when it goes quiet, so its calls differ from an imported one's.
void expect_four_in_five(const Words& names, const Project& project) {
  for (const bool polled : {true, false}) {
    std::cout << (polled ? "Polled\n" : "Imported\n");
    expect_four_in_five(score(names, project, polled));
  }
}

TEST(Forecasts, HoldOnTheHistoriesThatTheConstantsWereChosenOn) {
  REQUIRE_SHARED("histories/more");
  expect_four_in_five({"alloy", "daffodil", "bitcoin-gui", "neovim", "graded/titanium-cli",
                       "more/srcsim", "more/sip-pc9"},
                      plain_project());
}

// Choose no constant by the next two tests, or they will say nothing about new projects.
TEST(Forecasts, HoldOnHeldOutHistories) {
  REQUIRE_SHARED("histories/more");
  expect_four_in_five({"graded/titanium-android", "graded/titanium-modules", "more/sip-pc2",
                       "more/sdformat", "more/subt", "more/gdc"},
                      plain_project());
}

TEST(Forecasts, HoldOnHeldOutHistoriesWithWeights) {
  REQUIRE_SHARED("histories/more");
  expect_four_in_five({"graded/titanium-android", "graded/titanium-modules", "more/sdformat",
                       "more/subt", "more/gdc"},
                      weighted_project());
}

// Real projects rise and fade. Here the logarithm of the rate takes a random step every four weeks,
// and is drawn back towards its start.
Tally score_wandering_teams(const Project& project) {
  constexpr std::array weights{0.5, 0.5, 1.0, 1.0, 2.0, 8.0};
  Tally tally;
  for (unsigned seed = 0; seed < 24; ++seed) {
    SimulatedTeam team({.fixed_quickly = 0.2 * (seed % 4), .releases_per_week = 0}, seed);
    const Instant start = team.now() + days{182};
    std::mt19937 random(seed);
    std::normal_distribution<double> step(0, 0.5);
    double level = 0;
    for (int month = 0; month < 39; ++month) {
      team.habits.faults_per_week = (1 + seed % 3) * std::exp(level);
      team.work(Hours{4 * 168});
      level = 0.85 * level + step(random);
    }
    if (project.weights) {
      for (History::Fault& fault : team.history.faults)
        fault.weight = weights.at(random() % weights.size());
    }
    Walk(team.history, start, fixes_all, project).run_until(team.now(), tally);
  }
  return tally;
}

TEST(Forecasts, HoldFourTimesInFiveWhereTheRateWanders) {
  expect_four_in_five(score_wandering_teams(plain_project()));
}

TEST(Forecasts, HoldFourTimesInFiveWhereTheRateWandersAndWeightsDiffer) {
  expect_four_in_five(score_wandering_teams(weighted_project()));
}

TEST(Forecasts, StayNarrowForSteadyTeams) {
  Tally tally;
  for (unsigned seed = 0; seed < 8; ++seed) {
    SimulatedTeam team({.faults_per_week = 3.0 + 2 * seed,
                        .fixed_quickly = 0.2 * (seed % 4),
                        .releases_per_week = 0},
                       seed);
    const Instant start = team.now() + days{182};
    team.work(Hours{78 * 168});
    Walk(team.history, start, fixes_all).run_until(team.now(), tally);
  }
  expect_four_in_five(tally);
  EXPECT_LT(median_width(tally), 4);
}

TEST(Forecasts, HoldFourTimesInFiveForBurstyTeams) {
  Tally tally;
  for (unsigned seed = 0; seed < 4; ++seed) {
    SimulatedTeam team({.fixed_quickly = 0.2 * seed, .releases_per_week = 0}, seed);
    const Instant start = team.now() + days{182};
    std::mt19937 random(seed);
    std::gamma_distribution<double> burst(2, 0.5);
    for (int fortnight = 0; fortnight < 65; ++fortnight) {
      team.habits.faults_per_week = (2 + seed) * burst(random);
      team.work(Hours{2 * 168});
    }
    Walk(team.history, start, fixes_all).run_until(team.now(), tally);
  }
  expect_four_in_five(tally);
}

}  // namespace
}  // namespace regroup::forecast_test
