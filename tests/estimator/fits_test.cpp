#include "daemon/advisor/advisor.hpp"
#include "tests/support/simulated_team.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::fits_test {
namespace {

using namespace estimator;
constexpr Hours week{168};

Timeline timeline(const SimulatedTeam& team) { return timeline_of({}, team.history, {}); }

// The weekly counts that the paper's Table 1 implies; its five weeks of "10 or fewer" are chosen to
// give its mean of 16.6. The right results are from a separate calculation.
TEST(PoissonTests, JudgeThePapersTable1) {
  const std::vector<int> counts{0,  1,  2,  2,  3,  11, 11, 11, 12, 13, 13, 14, 14, 14, 15, 15,
                                15, 16, 17, 18, 19, 20, 21, 23, 23, 24, 24, 24, 32, 33, 34, 37};
  const PoissonTests tests = test_poisson(counts).value();
  EXPECT_NEAR(tests.chi_square->statistic, 6.97, 0.02);
  EXPECT_EQ(tests.chi_square->degrees_of_freedom, 3);
  EXPECT_NEAR(tests.chi_square->p_value, 0.073, 0.001);
  EXPECT_LT(tests.dispersion.p_value, 1e-9);
  EXPECT_GT(tests.variance_over_mean(), 3);
  EXPECT_TRUE(tests.reject(0.05));
}

TEST(PoissonTests, PoolClassesToAnExpectedFive) {
  const std::vector<int> counts{0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3};
  const PoissonTests tests = test_poisson(counts).value();
  // By hand, at λ = 1: 20/e periods each for 0 and 1, and the rest for 2 or more.
  ASSERT_THAT(tests.classes, SizeIs(3));
  EXPECT_NEAR(tests.classes[2].expected, 5.2848, 1e-4);
  EXPECT_NEAR(tests.chi_square->statistic, 0.4034, 1e-3);
  EXPECT_EQ(tests.chi_square->degrees_of_freedom, 1);
  EXPECT_DOUBLE_EQ(tests.dispersion.statistic, 20);
}

double share_called_poisson(double per_week, double shape) {
  int called = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    SimulatedTeam team({.faults_per_week = 0.01, .releases_per_week = per_week, .gap_shape = shape},
                       seed);
    team.work(30 * week);
    called += advise({}, team.history, {}, team.now()).fit.process == ProcessType::poisson ? 1 : 0;
  }
  return called / 300.0;
}

TEST(ReleaseFit, CallsPoissonPoissonAndBurstsNot) {
  for (const double per_week : {5.0, 17.0}) {
    EXPECT_NEAR(share_called_poisson(per_week, 1), 0.9, 0.045) << per_week;
    EXPECT_LE(share_called_poisson(per_week, 0.25), 0.05) << per_week;
  }
}

TEST(ReleaseFit, CapsAPauseAndForgetsTheDistantPast) {
  Timeline paused;
  for (int i = 0; i < 100; ++i) paused.releases.emplace_back(10.0 * i + (i >= 50 ? 4556 : 0));
  const ReleaseFit fit = fit_releases(paused).value();
  EXPECT_EQ(fit.pauses, 1);
  EXPECT_EQ(*std::max_element(fit.gaps.begin(), fit.gaps.end()), 2 * week);

  SimulatedTeam team({.faults_per_week = 40, .releases_per_week = 50}, 1);
  team.work(40 * week);
  team.habits = {.faults_per_week = 8, .releases_per_week = 10};
  team.work(33 * week);
  EXPECT_NEAR(fit_releases(timeline(team))->mean.count(), 16.8, 2);
  EXPECT_NEAR(fit_faults(timeline(team))->per_hour.value * 168, 8, 1.2);
}

bool covers(const Estimate& estimate, double truth) {
  return estimate.low <= truth && truth <= estimate.high;
}

TEST(FaultFit, SaysHowMuchUnequalWeightsAddToTheVariance) {
  Timeline faults{.last_event = 20 * week};
  for (int i = 0; i < 20; ++i) faults.faults.push_back({i * week, never, 2});
  EXPECT_DOUBLE_EQ(fit_faults(faults).value().weight_dispersion, 1);
  // By hand: equally many of weight 2 and 6 have a mean square of 20, and a squared mean of 16.
  for (std::size_t i = 0; i < 10; ++i) faults.faults[i].weight = 6;
  EXPECT_DOUBLE_EQ(fit_faults(faults).value().weight_dispersion, 1.25);
}

TEST(FaultFit, CoversTheTrueRateNineTimesInTenAndSeesNoCompounding) {
  for (const double fixed_quickly : {0.0, 0.5}) {
    int covered = 0;
    for (unsigned seed = 0; seed < 200; ++seed) {
      SimulatedTeam team({.fixed_quickly = fixed_quickly, .releases_per_week = 0}, seed);
      team.work(30 * week);
      const FaultFit fit = fit_faults(timeline(team)).value();
      covered += covers(fit.per_hour, 10 * (1 - fixed_quickly) / 168) ? 1 : 0;
      EXPECT_EQ(fit.beta.value, 0);
    }
    EXPECT_NEAR(covered / 200.0, 0.9, 0.06) << fixed_quickly;
  }
}

TEST(FaultFit, RecoversCompoundingFromATeamThatCoordinates) {
  int covered = 0;
  double rates = 0;
  double betas = 0;
  for (unsigned seed = 0; seed < 50; ++seed) {
    SimulatedTeam team({.faults_per_week = 0.2 * 168, .beta = 0.01, .releases_per_week = 0}, seed);
    for (int cycle = 0; cycle < 40; ++cycle) {
      team.work(Hours{100});
      team.coordinate(Hours{0.01});
    }
    const FaultFit fit = fit_faults(timeline(team)).value();
    covered += (covers(fit.per_hour, 0.2) ? 1 : 0) + (covers(fit.beta, 0.01) ? 1 : 0);
    rates += fit.per_hour.value / 50;
    betas += fit.beta.value / 50;
  }
  EXPECT_NEAR(rates, 0.2, 0.01);
  EXPECT_NEAR(betas, 0.01, 0.001);
  EXPECT_NEAR(covered / 100.0, 0.9, 0.08);
}

TEST(FaultFit, DoesNotTakeARisingTrendForCompounding) {
  SimulatedTeam team({.releases_per_week = 0}, 5);
  for (int i = 0; i < 26; ++i) {
    team.habits.faults_per_week = 2 + 2 * i;
    team.work(week);
  }
  EXPECT_EQ(fit_faults(timeline(team))->beta.value, 0);
}

TEST(FaultFit, KeepsAThresholdThroughQuickFixesAndSilence) {
  SimulatedTeam team({.faults_per_week = 1, .fixed_quickly = 1}, 2);
  team.work(52 * week);
  const Project project = project_from("team_size: 10");
  EXPECT_GT(advise(project, team.history, {}, team.now()).threshold_value(), 3);
  team.habits.faults_per_week = 1e-9;
  team.work(200 * week);
  EXPECT_GT(advise(project, team.history, {}, team.now()).threshold_value(), 3);
}

}  // namespace
}  // namespace regroup::fits_test
