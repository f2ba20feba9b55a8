#include <cmath>

#include "daemon/advisor/advisor.hpp"
#include "policy/rolling.hpp"
#include "tests/support/simulated_team.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::closed_loop_test {
namespace {

double true_threshold(const Project& project, const SimulatedTeam::Habits& habits) {
  policy::Model model{
      10, {}, project.costs, {habits.faults_per_week * (1 - habits.fixed_quickly) / 168, 0}};
  if (habits.releases_per_week > 0)
    model.phases = {{policy::poisson_gaps(Hours{168 / habits.releases_per_week})}};
  return find_threshold(model, {}, true).value();
}

// Advises, and keeps in the history what the daemon would store.
Advice evaluate(const Project& project, SimulatedTeam& team, AdvisorState& state) {
  Advice advice = advise(project, team.history, state, team.now());
  state = advice.state;
  if (advice.step.ended)
    team.history.calls.push_back({advice.step.ended->opened, team.now(), *advice.step.ending});
  for (const EventId id : advice.moved_to_backlog)
    team.history.faults.at(static_cast<std::size_t>(id) - 1).backlogged = team.now();
  return advice;
}

class ClosedLoop : public testing::TestWithParam<std::tuple<double, double>> {};

TEST_P(ClosedLoop, ATeamThatObeysForFiveYearsKeepsItsThreshold) {
  const Project project = project_from("team_size: 10");
  SimulatedTeam team(
      {.fixed_quickly = std::get<1>(GetParam()), .releases_per_week = std::get<0>(GetParam())}, 1);
  const double truth = true_threshold(project, team.habits);
  AdvisorState state;
  int alerts = 0;
  double furthest = 0;
  for (int day = 0; day < 5 * 365; ++day) {
    state.call ? team.coordinate(Hours{24}) : team.work(Hours{24});
    const Advice advice = evaluate(project, team, state);
    alerts += advice.step.kind == Step::Kind::coordinate ? 1 : 0;
    if (day > 182) furthest = std::max(furthest, std::abs(advice.threshold->value() / truth - 1));
  }
  RecordProperty("furthest", std::to_string(furthest));
  EXPECT_LT(furthest, 0.2);
  EXPECT_GT(alerts, 50);
}

INSTANTIATE_TEST_SUITE_P(DailyMonthlyAndNoReleases, ClosedLoop,
                         testing::Combine(testing::Values(7, 7 / 30.0, 0),
                                          testing::Values(0, 0.5)));

struct Temper {
  const char* name;
  double share;  // Of the list, how much it fixes.
  int delay_days;
  int days;
};

struct FiveYears {
  int calls = 0;
  int lapses = 0;
  int messages = 0;
  std::chrono::seconds longest_call{};
  double furthest = 0;  // The threshold, from its true value.
};

FiveYears live_through(const Temper& temper, double fixed_quickly) {
  const Project project = project_from("team_size: 10");
  SimulatedTeam team({.fixed_quickly = fixed_quickly}, 2);
  team.history.start = team.now();
  const double truth = true_threshold(project, team.habits);
  std::mt19937 random(4);
  AdvisorState state;
  FiveYears years;
  for (int day = 0; day < 5 * 365; ++day) {
    team.work(Hours{24});
    const Advice advice = evaluate(project, team, state);
    years.messages += advice.step.kind != Step::Kind::none ? 1 : 0;
    years.lapses += advice.step.ending == Ending::lapsed ? 1 : 0;
    if (state.call)
      years.longest_call = std::max(years.longest_call, team.now() - state.call->opened);
    if (day > 182)
      years.furthest = std::max(years.furthest, std::abs(advice.threshold->value() / truth - 1));
    if (advice.step.kind != Step::Kind::coordinate) continue;
    ++years.calls;
    std::vector<EventId> chosen = state.call->list;
    std::shuffle(chosen.begin(), chosen.end(), random);
    chosen.resize(static_cast<std::size_t>(std::ceil(temper.share * advice.faults())));
    team.plan_to_fix(chosen, std::chrono::days{temper.delay_days}, std::chrono::days{temper.days});
  }
  return years;
}

class RealTeams : public testing::TestWithParam<double> {};

TEST_P(RealTeams, AreEachServedForFiveYearsAtTheTrueThreshold) {
  int calls_if_all_is_fixed = 0;
  for (const Temper& temper : {Temper{"all", 1, 0, 3},
                               {"most", 0.8, 0, 5},
                               {"half", 0.5, 0, 5},
                               {"next sprint", 0.8, 14, 5},
                               {"deaf", 0, 0, 0}}) {
    SCOPED_TRACE(temper.name);
    const FiveYears years = live_through(temper, GetParam());
    if (temper.share == 1) calls_if_all_is_fixed = years.calls;
    RecordProperty(temper.name, std::to_string(years.furthest));
    EXPECT_LT(years.furthest, 0.25);
    EXPECT_GT(years.calls, 25);
    EXPECT_LE(years.longest_call, std::chrono::days{31});
    if (temper.share == 0) {
      EXPECT_LE(years.messages, 5 * 25);
    } else {
      EXPECT_EQ(years.lapses, 0);
      EXPECT_GE(years.calls, temper.delay_days == 0 ? 0.7 * calls_if_all_is_fixed : 0);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(WithAndWithoutQuickFixes, RealTeams, testing::Values(0, 0.5));

TEST(Steadiness, OneMoreEventMovesTheThresholdLittle) {
  const Project project = project_from("team_size: 10");
  SimulatedTeam team({.faults_per_week = 5, .fixed_quickly = 0.4, .gap_shape = 0.5}, 3);
  team.work(Hours{30 * 168});
  double before = advise(project, team.history, {}, team.now()).threshold->value();
  for (int step = 0; step < 400; ++step) {
    team.work(Hours{8});
    const double after = advise(project, team.history, {}, team.now()).threshold->value();
    ASSERT_NEAR(after / std::exchange(before, after), 1, 0.04) << step;
  }
}

}  // namespace
}  // namespace regroup::closed_loop_test
