#include <cmath>
#include <numeric>

#include "policy/chances.hpp"
#include "policy/fixed_schedule.hpp"
#include "policy/no_answer.hpp"
#include "policy/outlook.hpp"
#include "policy/rolling.hpp"
#include "policy/staffing.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::properties_test {
namespace {

using namespace policy;

Model random_model(Random& random, int releases) {
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  const Hours mean{between(4, 12)};
  const std::vector<Hours> observed{Hours{0}, mean / 3, mean / 2, mean, 3 * mean};
  const std::array choices{poisson_gaps(mean),
                           gamma_gaps(mean, between(0.5, 3)),
                           pert_gaps(mean / 4, mean, 3 * mean),
                           triangular_gaps(Hours{0}, mean, 2 * mean),
                           uniform_gaps(Hours{0}, 2 * mean),
                           empirical_gaps(observed)};
  return {10,
          releases,
          {.switching = between(4, 20), .fix = between(5, 15), .carry_per_hour = between(0, 0.02)},
          {between(0.1, 0.4), between(0.003, 0.012)},
          {{choices.at(random() % choices.size())}}};
}

struct Sample {
  double mean = 0;
  double error = 0;
  double coordinations = 0;
};

// Paths are the same for each `shift`, so their costs can be compared closely.
Sample simulate(const Model& model, const Policy& plan, double shift = 1) {
  constexpr int paths = 6000;
  Random random(7);
  Sample sample;
  double squares = 0;
  for (int path = 0; path < paths; ++path) {
    double cost = 0;
    double age = 0;
    Hours elapsed{0};
    for (int release = 1; release <= *model.releases; ++release) {
      const double gap = model.phases[model.phase_at(release - 1, elapsed)].gaps->sample(random);
      cost += model.costs.carry_per_hour * model.growth.per_hour *
              (phi_area(model.growth.beta, age + gap) - phi_area(model.growth.beta, age));
      age += gap;
      elapsed += Hours{gap};
      const double faults = model.growth.faults_at(age);
      if (faults >= shift * plan.threshold(release, elapsed)) {
        cost += model.coordination_cost(release) + model.fix_cost(release) * faults;
        age = 0;
        sample.coordinations += 1.0 / paths;
      } else if (release == *model.releases) {
        cost += *model.costs.penalty * faults;
      }
    }
    sample.mean += cost / paths;
    squares += cost * cost / paths;
  }
  sample.error = std::sqrt((squares - sample.mean * sample.mean) / paths);
  return sample;
}

TEST(Policy, Theorem1StoppingIsCheaperExactlyAboveTheThreshold) {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const Model model = random_model(random, 25);
    const int release = 1 + static_cast<int>(random() % 24);
    const double threshold = solve_policy(model).threshold(release);
    for (const double share : {0.3, 0.97, 1.03, 3.0}) {
      const Policy there = solve_policy(model, {release, {}, share * threshold});
      EXPECT_EQ(there.cost_coordinating<there.cost_going_on, share> 1) << trial;
    }
  }
}

TEST(Policy, Proposition1NoThresholdExceedsTheOneStepBound) {
  Random random(2);
  for (int trial = 0; trial < 12; ++trial) {
    Model model = random_model(random, 30);
    model.costs.comprehension = 0.01 * (trial % 3);
    const Policy plan = solve_policy(model);
    const auto bound = [&](int release) {
      return model.coordination_cost(release) /
             model.waiting_cost(release, phase_growths(model)[0]);
    };
    for (int release = 1; release < 29; ++release)
      EXPECT_LE(plan.threshold(release), bound(release) * 1.0001);
    EXPECT_NEAR(plan.threshold(29), bound(29), 1e-6 * bound(29));
  }
}

TEST(Policy, Propositions2And3ThresholdsDependOnWhatIsLeftAndSettle) {
  Random random(3);
  for (int trial = 0; trial < 6; ++trial) {
    Model model = random_model(random, 40);
    const Policy shorter = solve_policy(model);
    model.releases = 1500;
    const Policy longer = solve_policy(model);
    for (int left = 1; left < 40; ++left)
      EXPECT_NEAR(longer.threshold(1500 - left), shorter.threshold(40 - left),
                  1e-3 * shorter.threshold(40 - left));
    EXPECT_NEAR(longer.threshold(1), solve_rolling(model).threshold, 1e-3 * longer.threshold(1));
  }
}

TEST(Policy, SimulationConfirmsTheCostAndNoShiftLowersIt) {
  Random random(4);
  for (int trial = 0; trial < 6; ++trial) {
    SCOPED_TRACE(trial);
    Model model = random_model(random, 30);
    if (trial == 1) model.costs.penalty = 25;
    if (trial == 2) model.costs.fix_growth = 0.1;
    if (trial == 3 || trial == 5) model.phases.push_back({poisson_gaps(Hours{3}), 12});
    if (trial >= 4) model.phases.push_back({uniform_gaps(Hours{10}, Hours{30}), 0, Hours{110}});
    const Policy plan = solve_policy(model);
    const Sample best = simulate(model, plan);
    EXPECT_NEAR(best.mean, plan.cost_going_on, 4 * best.error);
    EXPECT_NEAR(best.coordinations, coordination_chances(model, plan).coordinations, 0.05);
    for (const double shift : {0.75, 1.3})
      EXPECT_GT(simulate(model, plan, shift).mean, best.mean - best.error / 2);
    EXPECT_GE(best_fixed_schedule(model).expected_cost, plan.cost_going_on * (1 - 1e-4));
  }
}

TEST(Policy, FromTheLastChangeOfPhaseOnOnlyThatPhaseMatters) {
  Model model = paper_model(12);
  const Policy steady = solve_policy(model);
  model.phases = {{poisson_gaps(Hours{15})}, {poisson_gaps(Hours{5}), 0, Hours{61}}};
  const Policy phased = solve_policy(model);
  for (int release = 1; release < 12; ++release) {
    for (const double hours : {61.0, 61.3, 64.0, 500.0})
      EXPECT_NEAR(phased.threshold(release, Hours{hours}), steady.threshold(release),
                  1e-3 * steady.threshold(release))
          << release << " at " << hours;
  }
}

// By hand, for gaps of exactly an hour. Going on costs the carry and a last coordination; stopping
// costs one now, and then the penalty on what arrives. So h·left·F = 96·a·left, whatever is left.
void expect_the_plans_threshold(const Model& model, const Position& at, double cost_tolerance) {
  const Policy plan = solve_policy(model, at);
  const Policy decision = solve_decision(model, at);
  EXPECT_NEAR(decision.threshold(at.release, at.elapsed) / plan.threshold(at.release, at.elapsed),
              1, 6e-4);
  EXPECT_NEAR(decision.cost_going_on / plan.cost_going_on, 1, cost_tolerance);
  EXPECT_NEAR(decision.cost_coordinating / plan.cost_coordinating, 1, cost_tolerance);
}

TEST(Policy, ADecisionHasTheWholePlansThresholdAndCosts) {
  Random random(11);
  for (int trial = 0; trial < 40; ++trial) {
    SCOPED_TRACE(trial);
    Model model = random_model(random, 20 + static_cast<int>(random() % 300));
    if (trial % 2 == 0) model.costs.comprehension = 0.02;
    if (trial % 3 == 0) model.costs.penalty = 40;
    expect_the_plans_threshold(model, {1 + static_cast<int>(random() % 19), {}, 5}, 1e-4);
  }
}

TEST(Policy, ADecisionHeedsPhasesInTime) {
  Random random(12);
  for (int trial = 0; trial < 8; ++trial) {
    SCOPED_TRACE(trial);
    Model model = random_model(random, 30);
    // With only a few observed gaps the costs jump in time, and the whole plan is no yardstick.
    model.phases = {
        {trial < 4 ? poisson_gaps(Hours{6}) : pert_gaps(Hours{2}, Hours{6}, Hours{18})}};
    if (trial % 2 == 0) model.costs.penalty = 40;
    model.phases.push_back({poisson_gaps(Hours{20}), 0, Hours{70}});
    model.phases.push_back({model.phases[0].gaps, 0, Hours{130}});
    expect_the_plans_threshold(model, {1 + trial, Hours{13.0 * trial}, 5}, 3e-4);
  }
}

TEST(Policy, ADecisionLooksOnlyAsFarAheadAsMatters) {
  Random random(13);
  int shortened = 0;
  for (int trial = 0; trial < 12; ++trial) {
    SCOPED_TRACE(trial);
    Model model = random_model(random, 4000);
    if (trial % 2 == 0) model.costs.comprehension = 0.0002;
    expect_the_plans_threshold(model, {100, {}, 5}, 1e-3);
    shortened += solve_decision(model, {100}).last_release() < 1000 ? 1 : 0;
  }
  EXPECT_GE(shortened, 8);
  // Even gaps never forget the end.
  Model even = paper_model(4000);
  even.phases = {{uniform_gaps(Hours{4.9}, Hours{5.1})}};
  EXPECT_EQ(solve_decision(even, {100}).last_release(), 4000);
}

TEST(Policy, ResolvesAHighPenaltyAgainstACheapWait) {
  const Model model{10,
                    20,
                    {.switching = 4, .fix = 4, .carry_per_hour = 1e-4, .penalty = 100},
                    {0.02, 0},
                    {{uniform_gaps(Hours{1}, Hours{1})}}};
  const Policy plan = solve_policy(model);
  for (int release = 1; release < 20; ++release)
    EXPECT_NEAR(plan.threshold(release), 96 * 0.02 / 1e-4, 10) << release;
  EXPECT_LT(plan.threshold_error, 1e-3);
}

TEST(Policy, HandlesTheEdgesOfItsParameters) {
  // One release: K + c·a·p, with p = 1/(λ − β).
  EXPECT_NEAR(solve_policy(paper_model(1)).cost_going_on, 140 + 10 * 0.2 / 0.19, 1e-6);
  EXPECT_NEAR(solve_policy(paper_model(2)).threshold(1), 266, 1e-6);
  Model free = paper_model(10);
  free.costs.switching = 0;
  EXPECT_EQ(solve_policy(free).threshold(3), 0);

  Model steady = paper_model(50);
  steady.costs.carry_per_hour = 0.1;
  steady.growth.beta = 0;
  const double at_zero = solve_policy(steady).threshold(1);
  steady.growth.beta = 1e-13;
  EXPECT_NEAR(solve_policy(steady).threshold(1), at_zero, 1e-6 * at_zero);

  Model clockwork = paper_model(60);
  clockwork.phases = {{uniform_gaps(Hours{5}, Hours{5})}};
  const double fixed = best_fixed_schedule(clockwork).expected_cost;
  EXPECT_NEAR(solve_policy(clockwork).cost_going_on, fixed, 1e-4 * fixed);
}

TEST(Policy, ExplainsAModelWithoutAnAnswer) {
  const std::pair<const char*, std::function<void(Model&)>> cases[] = {
      {"infinite", [](Model& model) { model.growth.beta = 0.2; }},
      {"waiting costs nothing", [](Model& model) { model.growth.beta = 0; }},
      {"penalty_hours", [](Model& model) { model.costs.penalty = 10; }},
      {"finite number", [](Model& model) { model.costs.fix = NAN; }},
      {"100000", [](Model& model) { model.releases = max_releases + 1; }}};
  for (const auto& [words, spoil] : cases) {
    Model model = paper_model();
    spoil(model);
    EXPECT_THAT([&] { return solve_policy(model); },
                testing::ThrowsMessage<NoAnswer>(HasSubstr(words)));
  }
}

// 10 faults a week, K = 40, a carry of 1 and quarterly releases.
TEST(Policy, RaisesTheThresholdWhereReleasesAreRare) {
  const Model model{10,
                    {},
                    {.switching = 4, .carry_per_hour = 1.0 / 168},
                    {10.0 / 168, 0},
                    {{poisson_gaps(Hours{13 * 168})}}};
  const double plain = solve_rolling(model).threshold;
  EXPECT_NEAR(plain, 3, 0.1);
  EXPECT_NEAR(plain * rare_release_factor(model, 1, plain), 0.8 * std::sqrt(800), 0.01);
  EXPECT_EQ(rare_release_factor(paper_model({}), 1, 25.643), 1);
}

TEST(Policy, FindsThePapersTeamSizes) {
  Model model = paper_model(20);
  for (const auto& [deadline, mots, custom] :
       {std::tuple{300, 5, 5}, {150, 10, 11}, {100, 16, 18}, {80, 21, 25}, {60, 30, 0}}) {
    model.costs.comprehension = 0;
    EXPECT_EQ(plan_staffing(model, Hours{1000}, Hours{deadline}).smallest_team, mots);
    model.costs.comprehension = 0.02;
    const StaffingPlan plan = plan_staffing(model, Hours{1000}, Hours{deadline});
    EXPECT_EQ(plan.smallest_team.value_or(0), custom);
    EXPECT_EQ(plan.compromise.has_value(), custom == 0);
  }
}

TEST(Policy, TheCostAloneAgreesWithTheWholePlan) {
  Model model = paper_model(2000);
  EXPECT_NEAR(solve_cost(model) / solve_policy(model).cost_going_on, 1, 2e-5);
  model.costs.comprehension = 0.02;
  EXPECT_NEAR(solve_cost(model) / solve_policy(model).cost_going_on, 1, 2e-5);
}

TEST(Policy, ExpectsTheNextCoordinationWhenTheCountGrowsToTheThreshold) {
  const auto next = next_coordination(
                        paper_model({}), {}, [](int, Hours) { return 25.0; }, true)
                        .value();
  EXPECT_NEAR(next.hours.likely, 100 * std::log(2.25), 5);
  EXPECT_LT(next.release.early, next.release.likely);
  EXPECT_LT(next.release.likely, next.release.late);
}

}  // namespace
}  // namespace regroup::properties_test
