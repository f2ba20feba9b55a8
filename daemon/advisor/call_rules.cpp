#include "daemon/advisor/call_rules.hpp"

#include <algorithm>
#include <utility>

namespace regroup {
namespace {

void judge_again_by(Memory& memory, Instant at) {
  memory.judge_again_at = std::min(memory.judge_again_at.value_or(at), at);
}

bool is_withdrawn(const Memory& memory, const Facts& facts) {
  const Call& call = *memory.call;
  const bool still_final = call.final && facts.last_release_threshold;
  const std::optional<double> threshold =
      still_final ? facts.last_release_threshold : facts.threshold;
  if (threshold && reaches(facts.faults, *threshold)) return false;
  if (facts.count_settings_changed && (facts.faults < memory.faults || !threshold)) return true;
  if (!facts.model_settings_changed) return false;
  // A team that has worked its count down keeps its call through a small change of settings.
  const bool was_over = memory.threshold && reaches(facts.faults, *memory.threshold);
  return !threshold || was_over ||
         (*threshold > 1.01 * memory.threshold.value_or(0) && !reaches(call.faults, *threshold));
}

bool is_clear(Memory& memory, const Facts& facts, const Project& project, Instant now) {
  const Call& call = *memory.call;
  const double threshold = std::min(call.threshold, facts.threshold.value_or(call.threshold));
  if (facts.faults <= threshold / 10) return true;
  if (facts.faults > threshold / 2) return false;
  const Instant quiet = project.calendar.after(facts.last_closing.value_or(call.opened),
                                               quiet_working_days * project.calendar.day());
  judge_again_by(memory, quiet);
  return now >= quiet;
}

std::optional<Instant> next_reminder(const Call& call, const Facts& facts, const Project& project,
                                     Instant now) {
  if (call.acknowledged || !project.alerts.remind_every) return std::nullopt;
  if (call.snoozed_until) return project.calendar.next_working(std::max(now, *call.snoozed_until));
  if (call.reminders >= free_reminders && !reaches(facts.faults - call.faults_at_last_alert,
                                                   facts.threshold.value_or(call.threshold))) {
    return std::nullopt;
  }
  return project.calendar.next_working(
      std::max(now, project.calendar.after(call.last_alert, *project.alerts.remind_every)));
}

Step continue_call(Memory& memory, const Facts& facts, const Project& project, Instant now) {
  if (is_withdrawn(memory, facts))
    return {Step::Kind::withdrawal, std::exchange(memory.call, std::nullopt)};
  if (facts.stale) return {};
  if (is_clear(memory, facts, project, now)) {
    Step step{Step::Kind::clear, memory.call};
    start_afresh(memory, facts.newest_event, now);
    return step;
  }
  Call& call = *memory.call;
  call.last_alert = std::min(call.last_alert, now);  // The clock may have been set back.
  if (const auto due = next_reminder(call, facts, project, now); !due || *due > now) return {};
  call.snoozed_until.reset();
  call.last_alert = now;
  call.faults_at_last_alert = facts.faults;
  ++call.reminders;
  return {Step::Kind::reminder};
}

Step open_call(Memory& memory, const Facts& facts, double threshold, bool final, Instant now) {
  memory.call = {.opened = now,
                 .threshold = threshold,
                 .faults = facts.faults,
                 .final = final,
                 .last_alert = now,
                 .faults_at_last_alert = facts.faults};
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
  if (!facts.threshold) return {};
  const bool compared = facts.new_release || (project.any_time && facts.new_fault);
  if (compared && reaches(facts.faults_to_compare, *facts.threshold)) {
    return open_call(memory, facts, *facts.threshold, false, now);
  }
  const std::optional<double> share = project.alerts.warn_at;
  if (!share || memory.warned || !facts.new_fault ||
      !reaches(facts.faults, *share * *facts.threshold))
    return {};
  memory.warned = true;
  return {Step::Kind::warning};
}

}  // namespace

Step advance(Memory& memory, const Facts& facts, const Project& project, Instant now) {
  memory.judge_again_at.reset();
  const bool at_last_release = facts.last_release_threshold && !memory.last_release_judged;
  const bool final_call = judge_last_release(memory, facts);
  Step step;
  if (memory.call && final_call) memory.call->final = true;  // It has been called already.
  if (memory.call) {
    step = continue_call(memory, facts, project, now);
  } else if (final_call) {
    step = open_call(memory, facts, *facts.last_release_threshold, true, now);
  } else if (!at_last_release) {
    step = watch_for_crossing(memory, facts, project, now);
  }
  if (memory.call && !facts.stale) {
    if (const auto due = next_reminder(*memory.call, facts, project, now))
      judge_again_by(memory, *due);
  }
  memory.release_in_doubt = facts.new_release && facts.may_lack_faults && !memory.call;
  memory.faults = step.kind == Step::Kind::clear ? 0 : facts.faults;
  memory.threshold = facts.threshold;
  memory.stale = facts.stale;
  memory.judged_at = now;
  return step;
}

void start_afresh(Memory& memory, EventId newest_event, Instant now) {
  memory.call.reset();
  memory.baseline = {now, newest_event};
  memory.warned = false;
  memory.faults = 0;
  memory.judge_again_at.reset();
}

}  // namespace regroup
