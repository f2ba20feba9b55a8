#include "daemon/advisor/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <numeric>

#include "daemon/advisor/advisor.hpp"
#include "tests/support/simulated_team.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::replay_test {
namespace {

History known_at(History history, Instant now) {
  std::erase_if(history.releases, [&](const auto& release) { return release.at > now; });
  std::erase_if(history.faults, [&](const auto& fault) { return fault.opened > now; });
  for (History::Fault& fault : history.faults) {
    fault.closed = fault.closed > now ? std::nullopt : fault.closed;
    fault.invalid &= fault.closed.has_value();
  }
  return history;
}

History busy_year() {
  SimulatedTeam team(
      {.faults_per_week = 6, .fixed_quickly = 0.5, .releases_per_week = 4, .gap_shape = 0.4}, 9);
  team.work(Hours{52 * 168});
  return team.history;
}

std::vector<std::pair<Instant, double>> advice_until(const Replay& result, Instant end) {
  std::vector<std::pair<Instant, double>> calls;
  for (const Replay::Point& point : result.coordinations) {
    if (point.at <= end) calls.emplace_back(point.at, *point.threshold);
  }
  return calls;
}

TEST(Replay, CuttingOffTheFutureChangesNoEarlierAdvice) {
  const Project project = project_from(
      "{team_size: 10, calendar: {time_zone: Europe/Berlin, days: mon-fri, hours: 09:00-17:00}}");
  const History history = busy_year();
  const Replay whole = replay(project, history, {}).value();
  ASSERT_GT(whole.coordinations.size(), 6);
  for (const Instant cut :
       {whole.coordinations[2].at, whole.coordinations[5].at + std::chrono::days{3}}) {
    EXPECT_EQ(advice_until(*replay(project, known_at(history, cut), {}), cut),
              advice_until(whole, cut));
  }
}

TEST(Replay, CanBeAbandoned) {
  const std::stop_source stop;
  EXPECT_TRUE(replay(project_from("team_size: 10"), busy_year(), {}, stop.get_token()));
  stop.request_stop();
  EXPECT_FALSE(replay(project_from("team_size: 10"), busy_year(), {}, stop.get_token()));
}

void expect_the_daemons_advice(const char* settings, History history) {
  SCOPED_TRACE(settings);
  const Project project = project_from(settings);
  history.modules = project.modules;
  for (std::size_t i = 0; i < history.faults.size(); i += 4)
    history.faults[i].invalid = history.faults[i].closed.has_value();
  for (auto& fault : history.faults) fault.revision = Revision{unix_seconds(fault.opened)};
  for (auto& release : history.releases) release.revision = Revision{unix_seconds(release.at)};
  AdvisorState state;
  std::vector<Instant> called;
  const auto evaluate = [&](Instant now, Instant last_change) {
    History known = known_at(history, now);
    known.revision = Revision{unix_seconds(last_change)};
    known.silence_is_data = true;
    known.faults_polled_at = now;
    state = advise(project, known, state, now).state;
    if (!state.call) return;
    called.push_back(now);
    start_afresh(state, {now, known.faults.back().id}, now);
    state = advise(project, known, state, now).state;
  };
  Instant last_change;
  for (const Change& change : changes_of(history)) {
    while (state.next_evaluation && state.next_evaluation < change.at)
      evaluate(*state.next_evaluation, last_change);
    last_change = change.at;
    evaluate(change.at, last_change);
  }
  std::vector<Instant> replayed;
  for (const auto& [at, threshold] : advice_until(*replay(project, history, {}), Instant::max()))
    replayed.push_back(at);
  EXPECT_EQ(replayed, called);
  EXPECT_THAT(called, testing::Not(IsEmpty()));
}

TEST(Replay, AdvisesWhatTheDaemonWouldHave) {
  for (const char* settings :
       {"team_size: 10", "{team_size: 10, decide: at_release}", "{team_size: 10, modules: 60}",
        "{team_size: 10, modules: 260, costs: {comprehension_hours: 0.002}}",
        "{team_size: 10, modules: 3000}",
        "{team_size: 10, sprints: {every: 3w, planning: 2026-01-07}}",
        "{team_size: 10, calendar: {hours: 09:00-17:00}, alerts: {working_hours_only: true}}"}) {
    expect_the_daemons_advice(settings, busy_year());
  }
}

TEST(Replay, CallsForTheFaultsOfAProjectThatGoesQuiet) {
  SimulatedTeam team({.faults_per_week = 3, .releases_per_week = 0}, 4);
  team.work(Hours{60 * 168});
  const Instant quiet_from = *team.history.last_event();
  team.history.releases.push_back({quiet_from + std::chrono::weeks{52}});
  const Instant from = team.history.faults[team.history.faults.size() - 10].opened;
  const std::vector<Replay::Point> calls =
      replay(project_from("team_size: 10"), team.history, from)->coordinations;
  ASSERT_THAT(calls, SizeIs(1));
  EXPECT_GT(calls[0].at, quiet_from);
  EXPECT_LT(calls[0].at, quiet_from + std::chrono::weeks{26});
  expect_the_daemons_advice("team_size: 10", team.history);
}

TEST(Fit, LeavesOutReportsThatWereNeverReal) {
  const Project project = project_from("team_size: 10");
  History history = busy_year();
  const Instant now = *history.last_event() + std::chrono::days{1};
  const Advice usual = advise(project, history, {}, now);
  for (int i = 0; i < 200; ++i)
    history.faults.push_back({.id = EventId{9000 + i},
                              .opened = now,
                              .closed = now,
                              .dismissed = true,
                              .invalid = true});
  EXPECT_EQ(advise(project, history, {}, now).threshold_value(), usual.threshold_value());
}

// With this many faults the replay skips most fits, which the daemon never does.
TEST(Replay, AdvisesWhatTheDaemonWouldHaveForABusyTeam) {
  SimulatedTeam team({.fixed_quickly = 0.8, .releases_per_week = 10, .gap_shape = 0.4}, 3);
  for (int spell = 0; spell < 8; ++spell) {
    team.habits.faults_per_week = spell % 3 == 0 ? 90 : 25;
    team.work(Hours{4 * 168});
  }
  for (const char* settings : {"team_size: 10", "{team_size: 10, decide: at_release}"})
    expect_the_daemons_advice(settings, team.history);
}

TEST(BetterRule, FollowsASurgeAndGoesByAges) {
  const Project project = project_from("team_size: 10");
  SimulatedTeam team({.fixed_quickly = 0.6}, 5);
  for (int spell = 0; spell < 8; ++spell) {
    team.habits.faults_per_week = spell % 2 == 0 ? 5 : 25;
    team.work(Hours{8 * 168});
  }
  const auto causes = [&](int days_counted) {
    team.history.start = team.now() - std::chrono::days{days_counted};
    return advise(project, team.history, {}, team.now()).threshold.value().causes;
  };
  EXPECT_GT(causes(1).trend, 1.05);
  // Older faults have outlived the quick fixes, so fewer of them make a stop worth it.
  EXPECT_LT(causes(60).ages, 0.97 * causes(3).ages);
  team.habits.faults_per_week = 2;
  team.work(Hours{8 * 168});
  EXPECT_LT(causes(1).trend, 0.9);
  const Project given = project_from("{team_size: 10, fault_growth: {per_week: 5}}");
  EXPECT_EQ(advise(given, team.history, {}, team.now()).threshold.value().adjustment, 1);
}

TEST(Replay, PricesEachRuleAndWritesNothing) {
  Workspace work;
  work.configure("team_size: 1, costs: {switch_hours: 2}, fault_growth: {per_week: 0.9}");
  work.import_rows(
      "fault,1,2025-01-06\nfault,2,2025-01-13\nfault,3,2025-01-20,2025-01-27\nrelease,1,2025-02-"
      "03\n");
  const std::string before = file_text(work.path("regroup.db"));
  const JsonView result = work.json({"replay", "app"});
  EXPECT_THAT(result["coordinations"].texts(), ElementsAre("2025-01-13T00:00:00Z"));
  // By hand: one stop and two fault-weeks; and 4 + 3 + 1 fault-weeks.
  EXPECT_NEAR(*result["rules"].items()[0]["modelled_cost"].number(), 4, 1e-9);
  EXPECT_NEAR(*result["rules"].items()[1]["modelled_cost"].number(), 8, 1e-9);
  EXPECT_THAT(work.run({"replay", "app"}).said(), HasSubstr("modelled"));
  EXPECT_EQ(file_text(work.path("regroup.db")), before);
  EXPECT_THAT(work.network.requests, IsEmpty());

  const JsonView compounding =
      work.json({"replay", "app", "--set", "fault_growth.compounding=0.001", "--set",
                 "costs.carry_hours_per_week=1"});
  EXPECT_NEAR(*compounding["rules"].items()[1]["modelled_cost"].number(), 8 * (1 + 4 * 0.001 * 168),
              1e-9);
}

// Prints, for each rule, the geometric mean and the worst of its cost over the best cap's.
std::pair<double, double> score(const std::vector<History>& histories,
                                const std::string& more = "") {
  std::map<std::string, std::pair<double, double>> scores;
  for (const History& history : histories) {
    for (const auto& [stop, carry] : {std::pair{4, 1}, {14, 1}, {14, 4}}) {
      const Project project = project_from(
          fmt::format("{{team_size: 10, costs: {{switch_hours: {}, carry_hours_per_week: {}}}{}}}",
                      stop, carry, more));
      const Replay replayed =
          replay(project, history,
                 (history.releases.empty() ? *history.first_event() : history.releases.front().at) +
                     std::chrono::weeks{26})
              .value();
      const double best = replayed.cost_of("best_cap").cost;
      std::vector<RuleCost> rules = replayed.costs;
      // The two strong rivals again, as multiples of regroup's own cost.
      for (const std::string name : {"same_pace", "best_calendar"}) {
        rules.push_back(
            {.rule = name + " / ours",
             .cost = best * replayed.cost_of(name).cost / replayed.cost_of("regroup").cost});
      }
      for (const RuleCost& rule : rules) {
        auto& [mean, worst] = scores.try_emplace(rule.rule, 1, 0).first->second;
        mean *= std::pow(rule.cost / best, 1.0 / 3 / static_cast<double>(histories.size()));
        worst = std::max(worst, rule.cost / best);
      }
    }
  }
  for (const auto& [rule, ratios] : scores)
    std::cout << fmt::format("  {:<20} mean {:.2f}, worst {:.2f}\n", rule, ratios.first,
                             ratios.second);
  return scores["regroup"];
}

TEST(Scores, OnRealHistories) {
  REQUIRE_SHARED("histories");
  std::vector<History> histories;
  for (const std::string name : {"alloy", "daffodil", "bitcoin-gui", "neovim"})
    histories.push_back(history_from(shared_path("histories/" + name + ".csv")));
  const auto [mean, worst] = score(histories);
  EXPECT_LE(mean, 0.975);
  EXPECT_LE(worst, 1.1);
  const auto in_sprints = score(histories, ", sprints: {every: 2w, planning: 2001-01-01}");
  EXPECT_LE(in_sprints.first, 1.03);
  EXPECT_LE(in_sprints.second, 1.15);
}

// Without the weekly comparison, srcsim scores 4.0. What is left comes from four calls in its last
// burst, where the best cap happens to need two.
TEST(Scores, OnProjectsThatWentQuiet) {
  REQUIRE_SHARED("histories/more");
  EXPECT_LE(score({history_from(shared_path("histories/more/gdc.csv"))}).second, 1.05);
  EXPECT_LE(score({history_from(shared_path("histories/more/srcsim.csv"))}).second, 1.6);
}

TEST(Scores, OnHistoriesThatNoConstantWasChosenOn) {
  REQUIRE_SHARED("histories/graded");
  std::vector<History> histories;
  for (const std::string name : {"android", "cli", "modules"})
    histories.push_back(history_from(shared_path("histories/graded/titanium-" + name + ".csv")));
  const auto [mean, worst] = score(histories);
  EXPECT_LE(mean, 1.01);
  EXPECT_LE(worst, 1.18);
}

// Over the last year of each history, for a team that says "done" at once.
TEST(Scores, TheThresholdMovesLittleFromOneDayToTheNext) {
  REQUIRE_SHARED("histories");
  const Project project = project_from("team_size: 10");
  std::array<std::vector<double>, 2> moves;  // Without the trend and the ages, and with them.
  for (const std::string name : {"alloy", "daffodil", "bitcoin-gui", "neovim"}) {
    History history = history_from(shared_path("histories/" + name + ".csv"));
    history.start = history.releases.back().at - std::chrono::days{365};
    std::erase_if(history.faults, [&](const auto& fault) {
      return fault.opened < *history.start - std::chrono::days{800};
    });
    AdvisorState state;
    std::array<double, 2> before{};
    for (Instant now = *history.start; now < history.releases.back().at;
         now += std::chrono::days{1}) {
      const Advice advice = advise(project, known_at(history, now), state, now);
      const Threshold& threshold = advice.threshold.value();
      if (reaches(advice.faults(), threshold.value())) state.baseline.at = now;
      const std::array today{threshold.value() / threshold.adjustment, threshold.value()};
      for (const std::size_t i : {0, 1}) {
        if (before[i] > 0) moves[i].push_back(std::abs(today[i] / before[i] - 1));
      }
      before = today;
    }
  }
  for (std::vector<double>& all : moves) {
    std::sort(all.begin(), all.end());
    std::cout << fmt::format(
        "  mean {:.1f}%, nine days in ten under {:.1f}%, 99 in 100 under {:.1f}%\n",
        100 * std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(all.size()),
        100 * all[all.size() * 9 / 10], 100 * all[all.size() * 99 / 100]);
  }
  EXPECT_LT(moves[1][moves[1].size() * 9 / 10], 0.05);
}

TEST(Scores, OnSmallTeamsThatFixQuicklyAndFallQuiet) {
  std::vector<History> histories;
  for (unsigned seed = 0; seed < 8; ++seed) {
    SimulatedTeam team(
        {.fixed_quickly = 0.7 + 0.03 * seed, .releases_per_week = 2, .gap_shape = 0.3}, seed);
    for (unsigned spell = 0; spell < 12; ++spell) {
      team.habits.faults_per_week = (1 + seed % 3) * (spell % 3 == 2 ? 0.05 : 1);
      team.work(Hours{168 * (20 + (seed + spell) % 4 * 6)});
    }
    histories.push_back(team.history);
  }
  const auto [mean, worst] = score(histories);
  EXPECT_LE(mean, 1.15);
  EXPECT_LE(worst, 1.5);
}

// A fault that is never closed comes each Monday for 20 weeks, and a stop costs six fault-weeks.
TEST(Replay, ComparesWithTheStrongestCalendars) {
  Workspace work;
  work.configure("team_size: 1, costs: {switch_hours: 6}, fault_growth: {per_week: 1}");
  std::string rows;
  for (int week = 0; week <= 20; ++week)
    rows += fmt::format("fault,{},{}\n", week, format_time(work.now() - std::chrono::weeks{week}));
  work.import_rows(rows);
  std::map<std::string, JsonView> rules;
  for (const JsonView& rule : work.json({"replay", "app"})["rules"].items())
    rules.emplace(rule["rule"].text(), rule);
  // By hand: regroup stops at every fourth fault, for 5 × (6 + 1 + 2 + 3). A calendar of seven
  // weeks would carry far more, and one of three weeks pays 6 × 6 + (1 + 2 + 3) + 5 × 3 + 1.
  EXPECT_NEAR(*rules.at("regroup")["modelled_cost"].number(), 60, 1e-6);
  EXPECT_EQ(rules.at("same_pace")["coordinations"].integer(), 5);
  EXPECT_EQ(rules.at("best_calendar")["label"].text(), "every 3 weeks, the best in hindsight");
  EXPECT_NEAR(*rules.at("best_calendar")["modelled_cost"].number(), 58, 1e-6);
  EXPECT_EQ(rules.at("never")["label"].text(), "what really happened");
  EXPECT_THAT(work.run({"replay", "app"}).said(),
              AllOf(HasSubstr("71% less than what really happened"),
                    HasSubstr("every 3 weeks. It costs 3% less than regroup"),
                    Not(HasSubstr("as well or better"))));
  // At this price regroup's third stop comes on the last day, where it saves nothing.
  EXPECT_THAT(work.run({"replay", "app", "--set", "costs.switch_hours=24"}).said(),
              HasSubstr("a calendar would have served this team as well or better: a stop every"));
  EXPECT_THAT(work.run({"replay", "app", "--from", "6w"}).said(),
              AllOf(HasSubstr("too short a time"), Not(HasSubstr("Times")), Not(HasSubstr("%"))));

  work.configure("team_size: 1, costs: {switch_hours: 6}, start: 2026-03-01");
  for (const Words& command : {Words{"replay", "app"}, {"calibrate", "app", "--every", "3w"}})
    EXPECT_THAT(work.run(command).said(),
                AllOf(HasSubstr("uses the stored history before it"), HasSubstr("rom 2025-10-13")));
}

}  // namespace
}  // namespace regroup::replay_test
