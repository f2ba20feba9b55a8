// The advisor at the edges of its model.
#include "daemon/advisor/advisor.hpp"

#include "daemon/advisor/explanation.hpp"
#include "tests/support/simulated_team.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::advisor_test {
namespace {

class Advisor : public testing::Test {
 protected:
  Advisor() { team.work(Hours{30 * 168}); }
  Advice advice_with(const std::string& settings) {
    project = project_from("{team_size: 10, " + settings + "}");
    team.history.modules = project.modules;
    return advise(project, team.history, {}, team.now());
  }

  SimulatedTeam team{{.faults_per_week = 3, .releases_per_week = 4}, 3};
  Project project;
};

TEST_F(Advisor, TakesTheObservedGapsIfAsked) {
  const Fit fit = advice_with("release_process: {type: empirical}").fit;
  EXPECT_EQ(fit.process, ProcessType::empirical);
  EXPECT_THAT(fit.process_reason, HasSubstr("asks for the observed gaps"));
}

TEST_F(Advisor, LeavesOutGapsThatTheConfiguredCompoundingOutgrows) {
  const Advice advice = advice_with("fault_growth: {per_week: 3, compounding: 0.1}");
  EXPECT_THAT(advice.fit.notes, ElementsAre(HasSubstr("too long for the configured compounding")));
  EXPECT_THAT(advice.fit.model.phases, IsEmpty());
}

TEST_F(Advisor, CountsTheTimeUpToTheLastReleaseForPhases) {
  const Advice advice = advice_with("release_process: {phases: [{from_time: 1000h, stretch: 2}]}");
  EXPECT_NEAR(advice.position.elapsed.count(),
              Hours{team.history.releases.back().at - *team.history.first_event()}.count(), 1e-6);
  EXPECT_EQ(explain(project, advice, team.now()).provenance.inputs.back().name,
            "release_process.phases");
}

TEST_F(Advisor, ScalesALongPlansThresholdByTheRootOfThePrice) {
  const Advice advice = advice_with("modules: 2000, fault_growth: {per_week: 3}");
  const Sensitivity row = explain(project, advice, team.now()).sensitivity.front();
  const auto& [key, halved, doubled] = row;
  EXPECT_EQ(key, "switch_hours");
  EXPECT_NEAR(doubled.value() / halved.value(), 2, 0.1);
}

TEST_F(Advisor, PricesWhatWouldShipAtTheLastRelease) {
  const Advice advice = advice_with("modules: 5, costs: {penalty_hours: 100}");
  ASSERT_TRUE(advice.state.call && advice.state.call->final);
  EXPECT_THAT(why(project, advice), HasSubstr("shipping them would cost"));
}

TEST_F(Advisor, ComparesNewerFaultsWhenACallEndsJustAtTheLastRelease) {
  advice_with("modules: 5");
  AdvisorState state{.call = Call{.opened = team.now(), .threshold = 10, .progress = {10, 10}}};
  const Facts facts{
      .faults = 2, .faults_to_compare = 2, .last_release_threshold = 0, .progress = {10, 0}};
  EXPECT_EQ(advance(state, facts, project, team.now()).ending, Ending::fixed);
  EXPECT_EQ(state.next_evaluation, team.now());
  EXPECT_EQ(advance(state, facts, project, team.now()).kind, Step::Kind::coordinate);
}

}  // namespace
}  // namespace regroup::advisor_test
