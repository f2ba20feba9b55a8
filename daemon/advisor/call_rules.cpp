#include "daemon/advisor/call_rules.hpp"

#include <utility>

#include "daemon/advisor/call_timing.hpp"

namespace regroup {
namespace {

constexpr std::chrono::days longest_call_without_rest{2};
constexpr std::chrono::seconds longest_rest = std::chrono::weeks{1};
constexpr double standing_backlog_thresholds = 3;

// Whether `at` has come. If it has not, the project is to be judged again then.
bool has_come(Memory& memory, std::optional<Instant> at, Instant now) {
  if (at > now) memory.judge_again_at = std::min(memory.judge_again_at.value_or(*at), *at);
  return at && *at <= now;
}

std::string weights_version_of(const Project& project) {
  return project.weights ? project.weights->version : "";
}

// Only settings withdraw a call: neither the team's progress nor the drift of the fit does.
bool is_withdrawn(const Memory& memory, const Facts& facts, const Project& project) {
  const Call& call = *memory.call;
  const bool shortened = facts.progress.listed < call.progress.listed;
  if (!shortened && !facts.model_settings_changed) return false;
  const bool still_final = call.final && facts.last_release_threshold;
  const std::optional<double> threshold =
      still_final ? facts.last_release_threshold : facts.threshold;
  if (facts.progress.listed == 0) return true;
  if (!threshold) return shortened || (facts.model_settings_changed && memory.threshold);
  const double before = still_final ? call.threshold : memory.threshold.value_or(call.threshold);
  // A fitted threshold also moves with the events that came together with the settings.
  const bool raised = facts.model_settings_changed &&
                      *threshold > (project.growth || !facts.new_events ? 1.01 : 1.15) * before;
  const double with_progress_undone = facts.faults + facts.progress.closed_weight();
  return raised ? !reaches(with_progress_undone, *threshold)
                : shortened && !reaches(with_progress_undone, std::min(*threshold, call.threshold));
}

std::optional<Ending> ending_due(Memory& memory, const Facts& facts, const Project& project,
                                 Instant now) {
  const Call& call = *memory.call;
  // New weights alone end no call: until the next closing, the plain count must agree.
  const bool reweighed = call.reweighed && call.reweighed >= facts.last_closing;
  const Progress plain =
      reweighed ? Progress{facts.progress.listed, facts.progress.remaining} : facts.progress;
  if (facts.progress.all_but_a_tenth_closed() && plain.all_but_a_tenth_closed())
    return Ending::fixed;
  const bool time_is_up = has_come(memory, lapse_time(call, project), now);
  if (!facts.progress.half_closed() || !plain.half_closed())
    return time_is_up ? std::optional(Ending::lapsed) : std::nullopt;
  const Instant quiet =
      project.calendar.after(std::max(call.opened, facts.last_closing.value_or(call.opened)),
                             quiet_working_days * project.calendar.day());
  return time_is_up || has_come(memory, quiet, now) ? std::optional(Ending::partly) : std::nullopt;
}

void close_call(Memory& memory, Instant now) {
  if (memory.call && now - memory.call->opened > longest_call_without_rest)
    memory.rest = {now, now + std::min(now - memory.call->opened, longest_rest)};
  memory.call.reset();
  memory.ending_in_doubt.reset();
  memory.last_call_lapsed = false;
  memory.warned = false;
  memory.judge_again_at.reset();
}

Step end_call(Memory& memory, Ending ending, const Facts& facts, const Project& project,
              Instant now) {
  Step step{Step::Kind::clear, memory.call, ending};
  close_call(memory, now);
  memory.last_call_lapsed = ending == Ending::lapsed && !step.ended->standing_backlog;
  memory.faults =
      ending == Ending::lapsed
          ? 0
          : facts.faults - facts.progress.remaining_weight.value_or(facts.progress.remaining);
  if (memory.rest) {
    memory.rest->crossed =
        project.any_time && facts.threshold && reaches(memory.faults, *facts.threshold);
    memory.judge_again_at = memory.rest->until;
  }
  return step;
}

Step remind(Memory& memory, const Facts& facts, const Project& project, Instant now) {
  Call& call = *memory.call;
  call.last_alert = std::min(call.last_alert, now);  // The clock may have been set back.
  if (!project.alerts.reminds) {                     // Answers still run out, in silence.
    if (has_come(memory, call.snoozed_until, now)) call.snoozed_until.reset();
    if (has_come(memory, ack_end(call, facts, project), now)) call.acknowledged.reset();
  }
  if (!has_come(memory, next_reminder(call, facts, project, now), now)) return {};
  call.acknowledged.reset();
  call.snoozed_until.reset();
  call.last_alert = now;
  call.faults_at_last_alert = facts.faults;
  ++call.reminders;
  has_come(memory, next_reminder(call, facts, project, now), now);
  return {Step::Kind::reminder};
}

Step continue_call(Memory& memory, const Facts& facts, const Project& project, Instant now) {
  const std::optional<Instant> in_doubt_since = std::exchange(memory.ending_in_doubt, std::nullopt);
  const bool withdrawn = is_withdrawn(memory, facts, project);
  memory.call->progress = facts.progress;
  if (std::exchange(memory.call->weights_version, weights_version_of(project)) !=
      weights_version_of(project))
    memory.call->reweighed = now;
  if (withdrawn)
    return {Step::Kind::withdrawal, std::exchange(memory.call, std::nullopt), Ending::withdrawal};
  if (facts.stale) return {};
  const std::optional<Ending> ending = ending_due(memory, facts, project, now);
  if (!ending) return remind(memory, facts, project, now);
  if (facts.awaits_poll) {
    memory.ending_in_doubt = in_doubt_since.value_or(now);
    return {};
  }
  // Whatever became of those faults, the team did not earn this ending.
  if (ending != Ending::lapsed && facts.vanished >= least_exodus &&
      3 * facts.vanished > facts.progress.listed)
    return {Step::Kind::withdrawal, std::exchange(memory.call, std::nullopt), Ending::withdrawal,
            facts.vanished};
  return end_call(memory, *ending, facts, project, now);
}

Step open_call(Memory& memory, const Facts& facts, double threshold, bool final,
               const Project& project, Instant now) {
  const bool standing = !final && facts.may_be_standing_backlog &&
                        facts.faults >= standing_backlog_thresholds * std::max(threshold, 1.0);
  const auto faults = static_cast<int>(std::ceil(facts.faults));
  memory.rest.reset();
  memory.call = {.opened = now,
                 .threshold = threshold,
                 .faults = faults,
                 .progress = {.listed = faults, .remaining = faults},
                 .final = final,
                 .standing_backlog = standing,
                 .quiet = standing || memory.last_call_lapsed,
                 .last_alert = now,
                 .faults_at_last_alert = facts.faults,
                 .weights_version = weights_version_of(project)};
  has_come(memory, lapse_time(*memory.call, project), now);
  has_come(memory, next_reminder(*memory.call, {.progress = memory.call->progress}, project, now),
           now);
  return {Step::Kind::coordinate};
}

// Whether the last release calls for a coordination now. It does so once at most.
bool judge_last_release(Memory& memory, const Facts& facts) {
  if (!facts.last_release_threshold) memory.last_release_judged = false;  // The scope may grow.
  if (!facts.last_release_threshold || memory.last_release_judged) return false;
  const bool calls = reaches(facts.faults_to_compare, *facts.last_release_threshold);
  memory.last_release_judged = calls || !facts.may_lack_faults;
  return calls;
}

Step watch_for_crossing(Memory& memory, const Facts& facts, const Project& project, Instant now) {
  const bool compared = facts.new_release || (project.any_time && facts.new_fault);
  const bool holds = facts.threshold && reaches(facts.faults_to_compare, *facts.threshold);
  bool crossed = compared && holds;
  if (std::optional<Rest>& rest = memory.rest) {
    rest->crossed |= crossed;
    // A clock that was set back must not stretch the rest.
    if (now >= rest->from - longest_rest && !has_come(memory, rest->until, now)) return {};
    if (facts.stale && !crossed) return {};  // Whether it still holds is not known.
    crossed = std::exchange(rest, std::nullopt)->crossed && holds;
  }
  if (crossed) return open_call(memory, facts, *facts.threshold, false, project, now);
  const std::optional<double> share = project.alerts.warn_at;
  if (!share || !facts.threshold || memory.warned || !facts.new_fault ||
      !reaches(facts.faults, *share * *facts.threshold))
    return {};
  memory.warned = true;
  return {Step::Kind::warning};
}

}  // namespace

Step advance(Memory& memory, const Facts& facts, const Project& project, Instant now) {
  memory.judge_again_at.reset();
  memory.faults = facts.faults;
  const bool at_last_release = facts.last_release_threshold && !memory.last_release_judged;
  const bool final_call = judge_last_release(memory, facts);
  Step step;
  if (memory.call) {
    step = continue_call(memory, facts, project, now);
    if (final_call && memory.call) memory.call->final = true;  // It has been called already.
    // The call that would have served has just ended, and newer faults are about to ship.
    if (final_call && !memory.call && memory.faults > 0) {
      memory.last_release_judged = false;
      memory.judge_again_at = now;
    }
  } else if (final_call) {
    step = open_call(memory, facts, *facts.last_release_threshold, true, project, now);
  } else if (!at_last_release) {
    step = watch_for_crossing(memory, facts, project, now);
  }
  memory.release_in_doubt = facts.new_release && facts.may_lack_faults && !memory.call;
  memory.threshold = facts.threshold;
  memory.stale = facts.stale;
  memory.judged_at = now;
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

void start_afresh(Memory& memory, EventId newest_event, Instant now) {
  if (memory.rest) memory.rest->crossed = false;
  close_call(memory, now);
  memory.baseline = {now, newest_event};
  memory.faults = 0;
}

}  // namespace regroup
