#include "daemon/advisor/open_call.hpp"

#include <utility>

#include "daemon/advisor/call_timing.hpp"

namespace regroup {
namespace {

constexpr std::chrono::days longest_call_without_cooldown{2};
// New settings withdraw a call only if they raise the threshold by more than this factor. The
// larger one is for a fitted threshold that the data has moved at the same time.
constexpr double least_rise_by_settings = 1.01;
constexpr double least_rise_beside_new_events = 1.15;

// New settings can withdraw a call, but neither the team's progress nor the drift of the fit does.
bool is_withdrawn_by_settings(const AdvisorState& state, const Facts& facts,
                              const Project& project) {
  const Call& call = *state.call;
  const bool shortened = facts.progress.listed < call.progress.listed;
  if (!shortened && !facts.model_settings_changed) return false;
  const bool still_final = call.final && facts.last_release_threshold;
  const std::optional<double> threshold =
      still_final ? facts.last_release_threshold : facts.threshold;
  if (facts.progress.listed == 0) return true;
  if (!threshold) return shortened || (facts.model_settings_changed && state.threshold);
  const double before = still_final ? call.threshold : state.threshold.value_or(call.threshold);
  const double least_rise = project.growth || !facts.fit_has_moved ? least_rise_by_settings
                                                                   : least_rise_beside_new_events;
  const bool raised = facts.model_settings_changed && *threshold > least_rise * before;
  const double with_progress_undone = facts.faults + facts.progress.closed_weight();
  return raised ? !reaches(with_progress_undone, *threshold)
                : shortened && !reaches(with_progress_undone, std::min(*threshold, call.threshold));
}

// Ordinary triage finds a duplicate or two. A flood of them means that the call was a mistake.
bool was_called_for_invalid_reports(const Call& call) {
  return 3 * call.progress.invalid > call.progress.listed &&
         !reaches(call.progress.real_weight(), call.threshold);
}

std::optional<Ending> ending_due(AdvisorState& state, const Facts& facts, const Project& project,
                                 Instant now) {
  const Call& call = *state.call;
  // New weights alone end no call: until the next closing, the plain count must agree.
  const bool reweighed = call.reweighed && call.reweighed >= facts.last_closing;
  const Progress& progress = facts.progress;
  const Progress unweighted{
      .listed = progress.listed, .remaining = progress.remaining, .invalid = progress.invalid};
  const Progress& plain = reweighed ? unweighted : progress;
  if (progress.all_but_a_tenth_closed() && plain.all_but_a_tenth_closed()) return Ending::fixed;
  const std::optional<Instant> lapse = lapse_time(call, project);
  const bool time_is_up = is_due_else_schedule(state, lapse, now);
  if (!progress.half_closed() || !plain.half_closed())
    return time_is_up ? std::optional(Ending::lapsed) : std::nullopt;
  // The team has the whole sprint for its list, however long it pauses.
  if (is_sprint_call(call, project) && lapse && !time_is_up) return std::nullopt;
  const Instant quiet =
      project.calendar.after(std::max(call.opened, facts.last_closing.value_or(call.opened)),
                             quiet_working_days * project.calendar.day());
  return time_is_up || is_due_else_schedule(state, quiet, now) ? std::optional(Ending::partly)
                                                               : std::nullopt;
}

Step end_call(AdvisorState& state, Ending ending, const Facts& facts, const Project& project,
              Instant now) {
  Step step{Step::Kind::clear, state.call, ending};
  close_call(state, now);
  if (project.sprints) state.cooldown.reset();
  state.last_call_lapsed = ending == Ending::lapsed && !step.ended->standing_backlog;
  state.faults =
      ending == Ending::lapsed
          ? 0
          : facts.faults - facts.progress.remaining_weight.value_or(facts.progress.remaining);
  if (state.cooldown) {
    state.cooldown->crossed =
        project.any_time && facts.threshold && reaches(state.faults, *facts.threshold);
    state.next_evaluation = state.cooldown->until;
  }
  return step;
}

Step withdraw_call(AdvisorState& state, int vanished = 0, int invalid = 0) {
  state.last_call_lapsed = false;
  return {Step::Kind::withdrawal, std::exchange(state.call, std::nullopt), Ending::withdrawal,
          vanished, invalid};
}

Step remind(AdvisorState& state, const Facts& facts, const Project& project, Instant now) {
  Call& call = *state.call;
  call.last_alert = std::min(call.last_alert, now);  // The clock may have been set back.
  // Without reminders, an ack still expires.
  if (!project.alerts.reminds && is_due_else_schedule(state, ack_end(call, facts, project), now))
    call.acknowledged.reset();
  if (!is_due_else_schedule(state, next_reminder(call, facts, project, now), now)) return {};
  call.acknowledged.reset();
  call.last_alert = now;
  call.faults_at_last_alert = facts.faults;
  ++call.reminders;
  schedule_evaluation(state, next_reminder(call, facts, project, now), now);
  return {Step::Kind::reminder};
}

}  // namespace

void close_call(AdvisorState& state, Instant now) {
  if (state.call && now - state.call->opened > longest_call_without_cooldown)
    state.cooldown = {now, now + std::min(now - state.call->opened, longest_cooldown)};
  state.call.reset();
  state.deferred_since.reset();
  state.last_call_lapsed = false;
  state.warned = state.call_waits = state.warning_waits = false;
  state.next_evaluation.reset();
}

Step continue_call(AdvisorState& state, const Facts& facts, const Project& project, Instant now) {
  const std::optional<Instant> deferred_since = std::exchange(state.deferred_since, std::nullopt);
  const bool withdrawn = is_withdrawn_by_settings(state, facts, project);
  state.call->progress = facts.progress;
  if (std::exchange(state.call->weights_version, project.weights_version()) !=
      project.weights_version())
    state.call->reweighed = now;
  if (withdrawn) return withdraw_call(state);
  if (was_called_for_invalid_reports(*state.call))
    return withdraw_call(state, 0, facts.progress.invalid);
  if (const std::optional<Instant> until = snooze_past_planning(*state.call, project, now)) {
    state.snoozed_until = until;
    state.compared_through.reset();  // So that taking the snooze back in time brings a new call.
    Step step = withdraw_call(state);
    step.not_this_sprint = true;
    return step;
  }
  if (is_due_else_schedule(state, state.call->snoozed_until, now))
    state.call->last_snooze_end = std::exchange(state.call->snoozed_until, std::nullopt);
  // A shut gate may be why nothing is pushed, so `max_age` alone must not keep a call from lapsing.
  if (facts.stale &&
      !(facts.only_outdated && is_due_else_schedule(state, lapse_time(*state.call, project), now)))
    return {};
  const std::optional<Ending> ending = ending_due(state, facts, project, now);
  if (!ending) return remind(state, facts, project, now);
  if (facts.awaits_poll) {
    state.deferred_since = deferred_since.value_or(now);
    return {};
  }
  // Faults that vanished were not fixed, so "all clear" or "partly done" would be untrue.
  if (ending != Ending::lapsed && facts.vanished >= least_mass_removal &&
      3 * facts.vanished > facts.progress.listed)
    return withdraw_call(state, facts.vanished);
  return end_call(state, *ending, facts, project, now);
}

}  // namespace regroup
