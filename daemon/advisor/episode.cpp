#include "daemon/advisor/episode.hpp"

#include <algorithm>
#include <utility>

namespace regroup {
namespace {

void review_by(Memory& memory, Instant at) {
  memory.review_at = std::min(memory.review_at.value_or(at), at);
}

bool is_withdrawn(const Memory& memory, const Reading& reading) {
  const Episode& episode = *memory.episode;
  const bool still_final = episode.final && reading.last_release_threshold;
  const std::optional<double> threshold =
      still_final ? reading.last_release_threshold : reading.threshold;
  if (threshold && reaches(reading.faults, *threshold)) return false;
  if (reading.count_settings_changed && (reading.faults < memory.faults || !threshold)) return true;
  if (!reading.model_settings_changed) return false;
  // A team that has worked its count down keeps its episode through a small change of settings.
  const bool was_over = memory.threshold && reaches(reading.faults, *memory.threshold);
  return !threshold || was_over ||
         (*threshold > 1.01 * memory.threshold.value_or(0) && !reaches(episode.faults, *threshold));
}

bool is_clear(Memory& memory, const Reading& reading, const Project& project, Instant now) {
  const Episode& episode = *memory.episode;
  const double threshold =
      std::min(episode.threshold, reading.threshold.value_or(episode.threshold));
  if (reading.faults <= threshold / 10) return true;
  if (reading.faults > threshold / 2) return false;
  const Instant quiet = project.calendar.after(reading.last_closing.value_or(episode.opened),
                                               quiet_working_days * project.calendar.day());
  review_by(memory, quiet);
  return now >= quiet;
}

std::optional<Instant> next_reminder(const Episode& episode, const Reading& reading,
                                     const Project& project, Instant now) {
  if (episode.acknowledged || !project.alerts.remind_every) return std::nullopt;
  if (episode.snoozed_until)
    return project.calendar.next_working(std::max(now, *episode.snoozed_until));
  if (episode.reminders >= free_reminders &&
      !reaches(reading.faults - episode.faults_at_last_alert,
               reading.threshold.value_or(episode.threshold))) {
    return std::nullopt;
  }
  return project.calendar.next_working(
      std::max(now, project.calendar.after(episode.last_alert, *project.alerts.remind_every)));
}

Step continue_episode(Memory& memory, const Reading& reading, const Project& project, Instant now) {
  if (is_withdrawn(memory, reading))
    return {Step::Kind::withdrawal, std::exchange(memory.episode, std::nullopt)};
  if (reading.stale) return {};
  if (is_clear(memory, reading, project, now)) {
    Step step{Step::Kind::clear, memory.episode};
    start_afresh(memory, reading.newest_event, now);
    return step;
  }
  Episode& episode = *memory.episode;
  episode.last_alert = std::min(episode.last_alert, now);  // The clock may have been set back.
  if (const auto due = next_reminder(episode, reading, project, now); !due || *due > now) return {};
  episode.snoozed_until.reset();
  episode.last_alert = now;
  episode.faults_at_last_alert = reading.faults;
  ++episode.reminders;
  return {Step::Kind::reminder};
}

Step open_episode(Memory& memory, const Reading& reading, double threshold, bool final,
                  Instant now) {
  memory.episode = {.opened = now,
                    .threshold = threshold,
                    .faults = reading.faults,
                    .final = final,
                    .last_alert = now,
                    .faults_at_last_alert = reading.faults};
  return {Step::Kind::coordinate};
}

// Whether the last release calls for a coordination now. It does so once at most.
bool judge_last_release(Memory& memory, const Reading& reading) {
  if (!reading.last_release_threshold) memory.last_release_judged = false;  // The scope may grow.
  if (!reading.last_release_threshold || memory.last_release_judged) return false;
  const bool calls = reaches(reading.faults_to_compare, *reading.last_release_threshold);
  memory.last_release_judged = calls || !reading.may_lack_faults;
  return calls;
}

Step watch_for_crossing(Memory& memory, const Reading& reading, const Project& project,
                        Instant now) {
  if (!reading.threshold) return {};
  const bool compared = reading.new_release || (project.any_time && reading.new_fault);
  if (compared && reaches(reading.faults_to_compare, *reading.threshold)) {
    return open_episode(memory, reading, *reading.threshold, false, now);
  }
  const std::optional<double> share = project.alerts.warn_at;
  if (!share || memory.warned || !reading.new_fault ||
      !reaches(reading.faults, *share * *reading.threshold))
    return {};
  memory.warned = true;
  return {Step::Kind::warning};
}

}  // namespace

Step advance(Memory& memory, const Reading& reading, const Project& project, Instant now) {
  memory.review_at.reset();
  const bool at_last_release = reading.last_release_threshold && !memory.last_release_judged;
  const bool final_call = judge_last_release(memory, reading);
  Step step;
  if (memory.episode && final_call) memory.episode->final = true;  // It has been called already.
  if (memory.episode) {
    step = continue_episode(memory, reading, project, now);
  } else if (final_call) {
    step = open_episode(memory, reading, *reading.last_release_threshold, true, now);
  } else if (!at_last_release) {
    step = watch_for_crossing(memory, reading, project, now);
  }
  if (memory.episode && !reading.stale) {
    if (const auto due = next_reminder(*memory.episode, reading, project, now))
      review_by(memory, *due);
  }
  memory.release_in_doubt = reading.new_release && reading.may_lack_faults && !memory.episode;
  memory.faults = step.kind == Step::Kind::clear ? 0 : reading.faults;
  memory.threshold = reading.threshold;
  memory.stale = reading.stale;
  memory.judged_at = now;
  return step;
}

void start_afresh(Memory& memory, EventId newest_event, Instant now) {
  memory.episode.reset();
  memory.baseline = {now, newest_event};
  memory.warned = false;
  memory.faults = 0;
  memory.review_at.reset();
}

}  // namespace regroup
