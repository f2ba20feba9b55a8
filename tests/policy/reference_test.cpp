#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "policy/chances.hpp"
#include "policy/fixed_schedule.hpp"
#include "policy/rolling.hpp"
#include "tests/support/plain_solver.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::reference_test {
namespace {

using namespace policy;

// The values are from the separate solver behind reference_cases.jsonl.
TEST(PolicyReference, GivesThePapersBaseCases) {
  EXPECT_NEAR(solve_rolling(paper_model({})).threshold, 25.643, 0.002);
  EXPECT_NEAR(continuous_threshold(paper_model({})), 27.97, 0.01);
  Model custom = paper_model();
  custom.costs.comprehension = 0.02;
  const Policy plan = solve_policy(custom);
  EXPECT_NEAR(plan.threshold(1), 24.01169, 0.005);
  EXPECT_NEAR(plan.cost_going_on, 6892.618, 0.1);
  EXPECT_NEAR(coordination_chances(custom, plan).coordinations, 8.665597, 0.002);
  EXPECT_NEAR(best_fixed_schedule(custom).expected_cost, 7015.0, 0.01);
}

void expect_close(const JsonView& got, const JsonView& wanted, double relative,
                  double absolute = 1e-9) {
  if (!wanted.present()) return;
  ASSERT_EQ(got.items().size(), wanted.items().size());
  const std::vector<JsonView> values = wanted.is_list() ? got.items() : std::vector{got};
  const std::vector<JsonView> targets = wanted.is_list() ? wanted.items() : std::vector{wanted};
  for (std::size_t i = 0; i < targets.size(); ++i) {
    ASSERT_NEAR(values[i].number().value(), *targets[i].number(),
                relative * *targets[i].number() + absolute)
        << "at " << i;
  }
}

TEST(PolicyReference, MatchesEveryCaseThroughTheCommand) {
  const Words lines =
      split(file_text(REGROUP_SOURCE_DIR "/tests/policy/reference_cases.jsonl"), '\n');
  ASSERT_THAT(lines, SizeIs(30));
  for (const std::string& line : lines) {
    SCOPED_TRACE(line.substr(0, 50));
    Workspace work;
    work.write("regroup.yaml", "projects:\n  app: " + Json::parse(line)["project"].dump());
    const JsonView got = work.json({"policy", "app"});
    const JsonView wanted = JsonView::parse(line).value()["expected"];
    for (const char* key :
         {"thresholds", "threshold", "cost_per_release", "expected_coordinations"})
      expect_close(got[key], wanted[key], 1e-3);
    expect_close(got["expected_cost"], wanted["expected_cost"], 1e-4);
    expect_close(got["fixed_schedule"]["expected_cost"], wanted["fixed_schedule"]["expected_cost"],
                 1e-5);
    expect_close(got["coordination_probability"], wanted["coordination_probability"], 0, 0.002);
    EXPECT_FALSE(std::filesystem::exists(work.path("regroup.db")));
  }
}

TEST(PolicyReference, AgreesWithPlainQuadrature) {
  for (const Gaps& gaps :
       {poisson_gaps(Hours{8}), gamma_gaps(Hours{9}, 3), uniform_gaps(Hours{2}, Hours{15}),
        pert_gaps(Hours{2}, Hours{4}, Hours{20})}) {
    Model model = paper_model(16);
    model.costs.comprehension = 0.03;
    model.phases = {{gaps}};
    const Policy plan = solve_policy(model);
    const PlainSolution plain = solve_plainly(model, 1200, 400);
    EXPECT_NEAR(plan.cost_going_on, plain.cost, 2e-4 * plain.cost);
    for (int release = 1; release < 16; ++release)
      EXPECT_NEAR(plan.threshold(release), plain.thresholds[release - 1],
                  2e-3 * plan.threshold(release));
  }
}

}  // namespace
}  // namespace regroup::reference_test
