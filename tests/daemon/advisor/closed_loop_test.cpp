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

class ClosedLoop : public testing::TestWithParam<std::tuple<double, double>> {};

TEST_P(ClosedLoop, ATeamThatObeysForFiveYearsKeepsItsThreshold) {
  const Project project = project_from("team_size: 10");
  SimulatedTeam team(
      {.fixed_quickly = std::get<1>(GetParam()), .releases_per_week = std::get<0>(GetParam())}, 1);
  const double truth = true_threshold(project, team.habits);
  Memory memory;
  int alerts = 0;
  double furthest = 0;
  for (int day = 0; day < 5 * 365; ++day) {
    memory.call ? team.coordinate(Hours{24}) : team.work(Hours{24});
    const Advice advice = advise(project, team.history, memory, team.now());
    memory = advice.memory;
    if (advice.step.ended)
      team.history.coordinations.push_back({advice.step.ended->opened, team.now()});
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
