#include "daemon/advisor/call_rules.hpp"

#include <fmt/format.h>

#include <functional>
#include <map>

#include "daemon/advisor/advisor.hpp"
#include "daemon/store/stored_form.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::call_rules_test {
namespace {

// A project with a threshold of 10, as the rules see it.
struct World {
  AdvisorState state;
  Facts facts{.threshold = 10};
  Instant now;
};
using Deed = std::function<void(World&)>;

Deed open(int faults) {
  return [=](World& world) {
    world.facts.faults += faults;
    world.facts.new_fault = true;
  };
}
Deed close(int listed) {
  return [=](World& world) {
    world.facts.faults -= listed;
    world.facts.progress.remaining -= listed;
    world.facts.last_closing = world.now;
  };
}
Deed close_others(int faults) {
  return [=](World& world) { world.facts.faults -= faults; };
}
Deed set(bool Facts::*flag, bool value = true) {
  return [=](World& world) { world.facts.*flag = value; };
}
Deed refit(double threshold) {
  return [=](World& world) { world.facts.threshold = threshold; };
}
Deed leave_out(int listed) {
  return [=](World& world) {
    world.facts.faults -= listed;
    world.facts.progress.listed -= listed;
    world.facts.progress.remaining -= listed;
  };
}
Deed vanished(int listed) {
  return [=](World& world) { world.facts.vanished = listed; };
}
Deed snooze_for(int days) {
  return [=](World& world) { snooze(world.state, world.now + std::chrono::days{days}); };
}
void ack(World& world) { acknowledge(*world.state.call, world.now); }
void last_release(World& world) { world.facts.last_release_threshold = 0; }

struct Story {
  const char* name;
  std::multimap<int, Deed> deeds;  // By day.
  std::string heard;               // Within 60 days.
  std::string settings;
};

// Evaluates only when needs_advice asks for it, and stores the state in between, as the daemon
// does.
std::string tell(const Story& story) {
  const Project project = project_from("{team_size: 10" + story.settings + "}");
  World world;
  History history;
  std::string heard;
  for (int day = 0; day <= 60; ++day) {
    world.now = at_time(Workspace::monday) + std::chrono::days{day};
    world.state = advisor_state_from(to_stored_text(world.state));
    for (auto [deed, end] = story.deeds.equal_range(day); deed != end; ++deed) {
      deed->second(world);
      // The end of a poll or of an outage stores no event. Every other deed does.
      const bool same_polling =
          std::exchange(history.stale, world.facts.stale) == world.facts.stale;
      if (std::exchange(history.being_polled, world.facts.awaits_poll) == world.facts.awaits_poll &&
          same_polling)
        history.revision = Revision{day + 1};
    }
    history.faults_polled_at = {};
    if (!needs_advice(project, history, world.state, world.now)) continue;
    note_evaluated(world.state, project, history);
    Facts& facts = world.facts;
    facts.faults_to_compare = facts.faults;
    const Step step = advance(world.state, facts, project, world.now);
    if (step.kind != Step::Kind::none)
      heard += fmt::format("{}{} {}", heard.empty() ? "" : ", ", day,
                           step.ending ? name_of(*step.ending) : name_of(step.kind));
    facts = {.faults = world.state.faults,
             .threshold = facts.threshold,
             .last_release_threshold = facts.last_release_threshold,
             .progress = world.state.call ? world.state.call->progress : Progress{},
             .last_closing = world.state.call ? facts.last_closing : std::nullopt,
             .stale = facts.stale,
             .awaits_poll = facts.awaits_poll};
  }
  return heard;
}

TEST(CallRules, TellEachStoryAsTheManualDoes) {
  const std::string silent = ", alerts: {remind_every: off}";
  const Deed settings = set(&Facts::model_settings_changed);
  const Story stories[] = {
      {"under the threshold", {{0, open(9)}}, ""},
      {"a refit alone opens nothing", {{0, open(9)}, {1, refit(5)}}, ""},
      {"at_release waits",
       {{0, open(12)}, {40, set(&Facts::new_release)}, {41, close(12)}},
       "40 coordinate, 41 fixed",
       ", decide: at_release"},
      {"one warning", {{0, open(8)}, {1, open(1)}}, "0 warning", ", alerts: {warn_at: 80%}"},
      {"a tenth may stay", {{0, open(10)}, {1, close(8)}, {2, close(1)}}, "0 coordinate, 2 fixed"},
      {"half, then silence",
       {{0, open(10)}, {1, close(5)}, {3, close(1)}},
       "0 coordinate, 6 partly"},
      {"half, at the last moment",
       {{0, open(10)}, {27, close(5)}},
       "0 coordinate, 28 partly",
       silent},
      {"other faults are no progress",
       {{0, open(10)}, {1, open(9)}, {2, close_others(9)}},
       "0 coordinate, 28 lapsed",
       silent},
      {"ignored, and then quiet",
       {{0, open(10)}, {36, open(10)}},
       "0 coordinate, 1 reminder, 7 reminder, 14 reminder, 28 lapsed, 36 coordinate"},
      {"an effort ends the quiet",
       {{0, open(10)}, {36, open(10)}, {37, close(10)}, {59, open(10)}},
       "0 coordinate, 1 reminder, 7 reminder, 14 reminder, 28 lapsed, 36 coordinate, 37 fixed, 59 "
       "coordinate, 60 reminder"},
      {"never lapsing",
       {{0, open(10)}},
       "0 coordinate, 1 reminder, 7 reminder, 14 reminder",
       ", alerts: {lapse_after: off}"},
      {"reminders keep away from work",
       {{0, open(20)}, {1, close(1)}, {3, close(1)}, {4, close(1)}},
       "0 coordinate, 6 reminder, 14 reminder, 28 lapsed"},
      {"a set pace",
       {{0, open(10)}, {20, open(10)}},
       "0 coordinate, 2 reminder, 4 reminder, 6 reminder, 20 reminder, 28 lapsed",
       ", alerts: {remind_every: 2d}"},
      {"working days",
       {{4, open(10)}},
       "4 coordinate, 7 reminder, 11 reminder, 18 reminder, 32 lapsed",
       ", calendar: {days: mon-fri}"},
      {"a forgotten ack",
       {{0, open(10)}, {1, ack}, {5, close(1)}},
       "0 coordinate, 12 reminder, 28 lapsed"},
      {"a snooze puts off the lapse",
       {{0, open(10)}, {1, snooze_for(20)}},
       "0 coordinate, 21 reminder, 49 lapsed"},
      {"an ack ends a snooze",
       {{0, open(10)}, {1, snooze_for(50)}, {2, ack}},
       "0 coordinate, 30 lapsed",
       silent},
      {"nothing ends while stale",
       {{0, open(10)}, {1, set(&Facts::stale)}, {2, close(10)}, {40, set(&Facts::stale, false)}},
       "0 coordinate, 40 fixed"},
      {"nor while a poll is awaited",
       {{0, open(10)},
        {1, set(&Facts::awaits_poll)},
        {1, close(10)},
        {2, set(&Facts::awaits_poll, false)}},
       "0 coordinate, 2 fixed"},
      {"faults that vanish clear nothing",
       {{0, open(10)}, {1, close(10)}, {1, vanished(4)}},
       "0 coordinate, 1 withdrawal"},
      {"a few may", {{0, open(10)}, {1, close(10)}, {1, vanished(3)}}, "0 coordinate, 1 fixed"},
      {"a rest as long as the call",
       {{0, open(10)}, {4, close(10)}, {5, open(10)}, {9, close(10)}},
       "0 coordinate, 4 fixed, 8 coordinate, 9 fixed",
       silent},
      {"a week at most, for faults that came meanwhile",
       {{0, open(10)}, {5, open(12)}, {15, close(10)}, {23, close(12)}},
       "0 coordinate, 15 fixed, 22 coordinate, 23 fixed",
       silent},
      {"a crossing that no longer holds",
       {{0, open(10)}, {4, close(10)}, {5, open(10)}, {6, close_others(1)}},
       "0 coordinate, 4 fixed",
       silent},
      {"no rest after a short call",
       {{0, open(10)}, {2, close(10)}, {3, open(10)}, {4, close(10)}},
       "0 coordinate, 2 fixed, 3 coordinate, 4 fixed",
       silent},
      {"the last release does not wait",
       {{0, open(10)}, {9, close(10)}, {10, open(1)}, {11, last_release}, {12, close(1)}},
       "0 coordinate, 9 fixed, 11 coordinate, 12 fixed",
       silent},
      {"a standing backlog is left in peace",
       {{0, open(30)}, {0, set(&Facts::may_be_standing_backlog)}},
       "0 coordinate, 28 lapsed"},
      {"a higher threshold withdraws",
       {{0, open(10)}, {1, refit(11)}, {1, settings}},
       "0 coordinate, 1 withdrawal"},
      {"not one that the list still meets",
       {{0, open(12)}, {1, close(3)}, {2, refit(11)}, {2, settings}},
       "0 coordinate, 28 lapsed",
       silent},
      {"nor the drift of the fit",
       {{0, open(10)}, {1, refit(15)}, {2, settings}},
       "0 coordinate, 28 lapsed",
       silent},
      {"a narrower filter withdraws",
       {{0, open(10)}, {1, leave_out(1)}},
       "0 coordinate, 1 withdrawal"},
      {"not one that changes nothing",
       {{0, open(10)}, {1, close(2)}, {1, leave_out(0)}},
       "0 coordinate, 28 lapsed",
       silent},
  };
  for (const Story& story : stories) EXPECT_EQ(tell(story), story.heard) << story.name;
}

}  // namespace
}  // namespace regroup::call_rules_test
