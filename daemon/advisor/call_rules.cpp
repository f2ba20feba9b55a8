#include "daemon/advisor/call_rules.hpp"

#include <utility>

#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/open_call.hpp"
#include "daemon/advisor/schedule.hpp"

namespace regroup {
namespace {

constexpr double standing_backlog_thresholds = 3;

Step open_call(AdvisorState& state, const Facts& facts, double threshold, bool final,
               const Project& project, Instant now) {
  const bool standing = !final && facts.may_be_standing_backlog &&
                        facts.faults >= standing_backlog_thresholds * std::max(threshold, 1.0);
  const auto faults = static_cast<int>(std::ceil(facts.faults));
  state.cooldown.reset();
  state.call_waits = state.warning_waits = false;
  state.call = {.opened = now,
                .threshold = threshold,
                .faults = faults,
                .progress = {.listed = faults, .remaining = faults},
                .final = final,
                .standing_backlog = standing,
                .quiet = standing || state.last_call_lapsed,
                .last_alert = now,
                .faults_at_last_alert = facts.faults,
                .weights_version = project.weights_version(),
                .for_sprint = project.sprints && !final};
  schedule_evaluation(state, lapse_time(*state.call, project), now);
  schedule_evaluation(
      state, next_reminder(*state.call, {.progress = state.call->progress}, project, now), now);
  return {Step::Kind::coordinate};
}

// Whether the last release calls for a coordination now. It does so once at most.
bool compare_at_last_release(AdvisorState& state, const Facts& facts) {
  if (!facts.last_release_threshold) state.last_release_compared = false;  // Modules were added.
  if (!facts.last_release_threshold || state.last_release_compared) return false;
  const bool calls = reaches(facts.faults_to_compare, *facts.last_release_threshold);
  state.last_release_compared = calls || !facts.may_lack_faults;
  return calls;
}

// Whether a planning, or the weekly look at a quiet project, compares the count now.
bool compare_on_schedule(AdvisorState& state, const Facts& facts, const Project& project,
                         Instant now) {
  if (facts.stale || !comparison_is_due(project, state, facts.compares_weekly, now)) return false;
  const std::optional<Instant> before = state.compared_through;
  if (!facts.may_lack_faults) state.compared_through = now;
  // The weekly comparisons begin with the next week, so that an upgrade alone raises no alarm.
  return project.sprints || (before && facts.has_cost_a_stop);
}

Step warn(AdvisorState& state, const Facts& facts, const Project& project, Instant now) {
  const bool has_cause = std::exchange(state.warning_waits, false) || facts.new_fault;
  const std::optional<double> share = project.alerts.warn_at;
  if (!share || !facts.threshold || state.warned || !has_cause || state.snoozed_until ||
      !reaches(facts.faults, *share * *facts.threshold))
    return {};
  state.warned = is_due_else_schedule(state, project.next_time_to_speak(now), now);
  state.warning_waits = !state.warned;
  return {state.warned ? Step::Kind::warning : Step::Kind::none};
}

Step watch_for_crossing(AdvisorState& state, const Facts& facts, const Project& project,
                        Instant now) {
  const bool compared =
      compare_on_schedule(state, facts, project, now) ||
      (!project.sprints && (facts.new_release || (project.any_time && facts.new_fault)));
  const bool holds = facts.threshold && reaches(facts.faults_to_compare, *facts.threshold);
  const bool crossed = compared && holds;
  state.call_waits |= crossed;
  if (project.sprints) state.cooldown.reset();
  if (std::optional<Cooldown>& cooldown = state.cooldown) {
    state.call_waits |= std::exchange(cooldown->crossed, false);
    // A clock that was set back must not stretch the cooldown.
    if (now >= cooldown->from - longest_cooldown &&
        !is_due_else_schedule(state, cooldown->until, now))
      return {};
    cooldown.reset();
  }
  if (state.call_waits) {
    // While a source is stale, the count may have fallen since it met the threshold.
    if (state.snoozed_until || !is_due_else_schedule(state, project.next_time_to_speak(now), now) ||
        (facts.stale && !crossed))
      return {};
    state.call_waits = false;
    if (holds) return open_call(state, facts, *facts.threshold, false, project, now);
  }
  return warn(state, facts, project, now);
}

Step decide(AdvisorState& state, const Facts& facts, const Project& project, Instant now) {
  const bool at_last_release = facts.last_release_threshold && !state.last_release_compared;
  const bool final_call = compare_at_last_release(state, facts);
  if (state.call) {
    Step step = continue_call(state, facts, project, now);
    if (final_call && state.call) state.call->final = true;  // No second call is needed.
    // The open call has just ended, but newer faults are about to ship. Compare them next.
    if (final_call && !state.call && state.faults > 0) {
      state.last_release_compared = false;
      state.next_evaluation = now;
    }
    return step;
  }
  if (!final_call) return at_last_release ? Step{} : watch_for_crossing(state, facts, project, now);
  state.last_release_compared = is_due_else_schedule(state, project.next_time_to_speak(now), now);
  if (!state.last_release_compared) return {};
  return open_call(state, facts, *facts.last_release_threshold, true, project, now);
}

void end_snooze_if_due(AdvisorState& state, const Project& project, Instant now) {
  if (!state.snoozed_until || state.snoozed_until > now) return;
  // The plannings that the snooze covered are not made up for.
  if (project.sprints) {
    state.call_waits = false;
    state.compared_through = std::max(
        state.compared_through, std::optional(*state.snoozed_until - std::chrono::seconds{1}));
  }
  state.snoozed_until.reset();
}

void schedule_comparison(AdvisorState& state, const Step& step, const Facts& facts,
                         const Project& project, Instant now) {
  const std::optional<Recurrence> rule = scheduled_comparisons(project, facts.compares_weekly);
  if (!rule) return;
  // A comparison waits for a call that may be about to end, and is void if the call goes on.
  if (state.call && !facts.stale && !state.deferred_since) state.compared_through = now;
  if (step.ended && comparison_is_due(project, state, facts.compares_weekly, now))
    state.next_evaluation = now;
  schedule_evaluation(state, next_occurrence(project, *rule, now), now);
}

// Returns the digest if it is due, and else `step`.
Step with_digest(AdvisorState& state, const Step& step, const Facts& facts, const Project& project,
                 Instant now) {
  const std::optional<Recurrence>& rule = project.alerts.digest;
  if (!rule) {
    state.digested_through.reset();
    return step;
  }
  schedule_evaluation(state, next_occurrence(project, *rule, now), now);
  if (last_occurrence(project, *rule, now) <= state.digested_through) return step;
  // A digest that was missed is dropped after half a week, or the next would follow too soon.
  const bool wanted = state.digested_through && !state.call && !step.ended && facts.has_news &&
                      now < half_way(project, *rule, now);
  if (wanted && step.kind != Step::Kind::none) {
    state.next_evaluation = now;
    return step;
  }
  if (wanted && (facts.stale || !is_due_else_schedule(state, project.next_time_to_speak(now), now)))
    return step;
  state.digested_through = now;
  return wanted ? Step{Step::Kind::digest} : step;
}

}  // namespace

Step advance(AdvisorState& state, const Facts& facts, const Project& project, Instant now) {
  state.next_evaluation.reset();
  state.faults = facts.faults;
  if (!state.call) state.deferred_since.reset();
  for (std::optional<Instant>* through : {&state.compared_through, &state.digested_through})
    *through = std::min(*through, std::optional(now));  // The clock may have been set back.
  end_snooze_if_due(state, project, now);
  Step step = with_digest(state, decide(state, facts, project, now), facts, project, now);
  schedule_comparison(state, step, facts, project, now);
  schedule_evaluation(state, state.snoozed_until, now);
  state.release_needs_recheck = facts.new_release && facts.may_lack_faults && !state.call;
  state.threshold = facts.threshold;
  state.stale = facts.stale;
  state.evaluated_at = now;
  return step;
}

void acknowledge(Call& call, Instant now) {
  if (call.last_snooze_end > now) call.last_snooze_end = now;
  call.snoozed_until.reset();
  call.acknowledged = now;
}

void snooze(AdvisorState& state, Instant until) {
  if (std::optional<Call>& call = state.call) {
    call->acknowledged.reset();
    call->snoozed_until = call->last_snooze_end = until;
  } else {
    state.snoozed_until = until;
  }
}

void cancel_snooze(AdvisorState& state, Instant now) {
  state.snoozed_until.reset();
  if (std::optional<Call>& call = state.call; call && call->snoozed_until) {
    call->snoozed_until.reset();
    call->last_snooze_end = call->last_alert = now;
  }
}

void start_afresh(AdvisorState& state, const Baseline& baseline, Instant now) {
  if (state.cooldown) state.cooldown->crossed = false;
  close_call(state, now);
  state.baseline = baseline;
  state.faults = 0;
}

}  // namespace regroup
