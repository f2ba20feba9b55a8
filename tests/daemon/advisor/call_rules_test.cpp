#include "daemon/advisor/call_rules.hpp"

#include "tests/support/workspace.hpp"

namespace regroup::call_rules_test {
namespace {

using enum Step::Kind;

struct Moment {
  double day;
  Facts facts;
  Step::Kind expected;
};

struct Story {
  const char* name;
  std::vector<Moment> moments;
  const char* settings = "";
};

Facts count(int faults) { return {.faults = faults, .faults_to_compare = faults, .threshold = 10}; }
Facts with(Facts facts, bool Facts::*flag) {
  facts.*flag = true;
  return facts;
}
Facts grown(int faults) { return with(count(faults), &Facts::new_fault); }

TEST(CallRules, TellEachStoryAsTheManualDoes) {
  const Story stories[] = {
      {"a new fault opens a call", {{0, grown(9), none}, {0, grown(10), coordinate}}},
      {"a refit alone opens none", {{0, count(12), none}}},
      {"at_release waits",
       {{0, grown(12), none}, {0, with(count(12), &Facts::new_release), coordinate}},
       ", decide: at_release"},
      {"a tenth is clear",
       {{0, grown(10), coordinate}, {0.1, count(2), none}, {0.2, count(1), clear}}},
      {"stale is never clear",
       {{0, grown(10), coordinate}, {2, with(count(0), &Facts::stale), none}}},
      {"reminders", {{0, grown(10), coordinate}, {0.9, count(10), none}, {1, count(10), reminder}}},
      {"one warning", {{0, grown(8), warning}, {0, grown(9), none}}, ", alerts: {warn_at: 80%}"},
      {"settings withdraw",
       {{0, grown(10), coordinate},
        {0, with(count(3), &Facts::count_settings_changed), withdrawal}}},
  };
  for (const Story& story : stories) {
    const Project project = project_from(std::string("{team_size: 10") + story.settings + "}");
    Memory memory;
    for (const auto& [day, facts, expected] : story.moments) {
      const Instant now =
          at_time(Workspace::monday) + std::chrono::seconds{std::llround(day * 86400)};
      EXPECT_EQ(name_of(advance(memory, facts, project, now).kind), name_of(expected))
          << story.name << ", day " << day;
    }
  }
}

}  // namespace
}  // namespace regroup::call_rules_test
