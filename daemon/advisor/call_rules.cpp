#include "daemon/advisor/call_rules.hpp"

#include <utility>

#include "daemon/advisor/call_timing.hpp"

namespace regroup {
namespace {

constexpr std::chrono::days longest_call_without_cooldown{2};
constexpr std::chrono::seconds longest_cooldown = std::chrono::weeks{1};
constexpr double standing_backlog_thresholds = 3;
// New settings withdraw a call only if they raise the threshold by more than this factor. The
// larger one is for a fitted threshold that new events have moved at the same time.
constexpr double least_rise_by_settings = 1.01;
constexpr double least_rise_beside_new_events = 1.15;

void schedule_evaluation(AdvisorState& state, std::optional<Instant> at, Instant now) {
  if (at > now) state.next_evaluation = std::min(state.next_evaluation.value_or(*at), *at);
}

// Returns true once `at` has come. Until then, it asks for an evaluation at that time.
bool is_due_else_schedule(AdvisorState& state, std::optional<Instant> at, Instant now) {
  schedule_evaluation(state, at, now);
  return at && *at <= now;
}

std::string weights_version_of(const Project& project) {
  return project.weights ? project.weights->version : "";
}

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
  const double least_rise =
      project.growth || !facts.new_events ? least_rise_by_settings : least_rise_beside_new_events;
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
  const bool time_is_up = is_due_else_schedule(state, lapse_time(call, project), now);
  if (!progress.half_closed() || !plain.half_closed())
    return time_is_up ? std::optional(Ending::lapsed) : std::nullopt;
  const Instant quiet =
      project.calendar.after(std::max(call.opened, facts.last_closing.value_or(call.opened)),
                             quiet_working_days * project.calendar.day());
  return time_is_up || is_due_else_schedule(state, quiet, now) ? std::optional(Ending::partly)
                                                               : std::nullopt;
}

void close_call(AdvisorState& state, Instant now) {
  if (state.call && now - state.call->opened > longest_call_without_cooldown)
    state.cooldown = {now, now + std::min(now - state.call->opened, longest_cooldown)};
  state.call.reset();
  state.deferred_since.reset();
  state.last_call_lapsed = false;
  state.warned = false;
  state.next_evaluation.reset();
}

Step end_call(AdvisorState& state, Ending ending, const Facts& facts, const Project& project,
              Instant now) {
  Step step{Step::Kind::clear, state.call, ending};
  close_call(state, now);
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
  if (!project.alerts.reminds) {                     // An ack or a snooze still expires.
    if (is_due_else_schedule(state, call.snoozed_until, now)) call.snoozed_until.reset();
    if (is_due_else_schedule(state, ack_end(call, facts, project), now)) call.acknowledged.reset();
  }
  if (!is_due_else_schedule(state, next_reminder(call, facts, project, now), now)) return {};
  call.acknowledged.reset();
  call.snoozed_until.reset();
  call.last_alert = now;
  call.faults_at_last_alert = facts.faults;
  ++call.reminders;
  schedule_evaluation(state, next_reminder(call, facts, project, now), now);
  return {Step::Kind::reminder};
}

Step continue_call(AdvisorState& state, const Facts& facts, const Project& project, Instant now) {
  const std::optional<Instant> deferred_since = std::exchange(state.deferred_since, std::nullopt);
  const bool withdrawn = is_withdrawn_by_settings(state, facts, project);
  state.call->progress = facts.progress;
  if (std::exchange(state.call->weights_version, weights_version_of(project)) !=
      weights_version_of(project))
    state.call->reweighed = now;
  if (withdrawn) return withdraw_call(state);
  if (was_called_for_invalid_reports(*state.call))
    return withdraw_call(state, 0, facts.progress.invalid);
  if (facts.stale) return {};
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

Step open_call(AdvisorState& state, const Facts& facts, double threshold, bool final,
               const Project& project, Instant now) {
  const bool standing = !final && facts.may_be_standing_backlog &&
                        facts.faults >= standing_backlog_thresholds * std::max(threshold, 1.0);
  const auto faults = static_cast<int>(std::ceil(facts.faults));
  state.cooldown.reset();
  state.call = {.opened = now,
                .threshold = threshold,
                .faults = faults,
                .progress = {.listed = faults, .remaining = faults},
                .final = final,
                .standing_backlog = standing,
                .quiet = standing || state.last_call_lapsed,
                .last_alert = now,
                .faults_at_last_alert = facts.faults,
                .weights_version = weights_version_of(project)};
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

Step watch_for_crossing(AdvisorState& state, const Facts& facts, const Project& project,
                        Instant now) {
  const bool compared = facts.new_release || (project.any_time && facts.new_fault);
  const bool holds = facts.threshold && reaches(facts.faults_to_compare, *facts.threshold);
  bool crossed = compared && holds;
  if (std::optional<Cooldown>& cooldown = state.cooldown) {
    cooldown->crossed |= crossed;
    // A clock that was set back must not stretch the cooldown.
    if (now >= cooldown->from - longest_cooldown &&
        !is_due_else_schedule(state, cooldown->until, now))
      return {};
    if (facts.stale && !crossed) return {};  // The count may have fallen meanwhile.
    crossed = std::exchange(cooldown, std::nullopt)->crossed && holds;
  }
  if (crossed) return open_call(state, facts, *facts.threshold, false, project, now);
  const std::optional<double> share = project.alerts.warn_at;
  if (!share || !facts.threshold || state.warned || !facts.new_fault ||
      !reaches(facts.faults, *share * *facts.threshold))
    return {};
  state.warned = true;
  return {Step::Kind::warning};
}

}  // namespace

Step advance(AdvisorState& state, const Facts& facts, const Project& project, Instant now) {
  state.next_evaluation.reset();
  state.faults = facts.faults;
  if (!state.call) state.deferred_since.reset();
  const bool at_last_release = facts.last_release_threshold && !state.last_release_compared;
  const bool final_call = compare_at_last_release(state, facts);
  Step step;
  if (state.call) {
    step = continue_call(state, facts, project, now);
    if (final_call && state.call) state.call->final = true;  // No second call is needed.
    // The open call has just ended, but newer faults are about to ship. Compare them next.
    if (final_call && !state.call && state.faults > 0) {
      state.last_release_compared = false;
      state.next_evaluation = now;
    }
  } else if (final_call) {
    step = open_call(state, facts, *facts.last_release_threshold, true, project, now);
  } else if (!at_last_release) {
    step = watch_for_crossing(state, facts, project, now);
  }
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

void snooze(Call& call, Instant until) {
  call.acknowledged.reset();
  call.snoozed_until = call.last_snooze_end = until;
}

void start_afresh(AdvisorState& state, const Baseline& baseline, Instant now) {
  if (state.cooldown) state.cooldown->crossed = false;
  close_call(state, now);
  state.baseline = baseline;
  state.faults = 0;
}

}  // namespace regroup
