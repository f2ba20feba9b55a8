#include "daemon/advisor/call_timing.hpp"

#include "daemon/advisor/schedule.hpp"

namespace regroup {
namespace {

constexpr int free_reminders = 3;
constexpr int working_days_before_reminder = 2;

// A planning that was missed is made up for within two working days.
bool is_just_after(const Project& project, Instant planning, Instant at) {
  return project.calendar.between(planning, at) <= 2 * project.calendar.day();
}

// The first few reminders come at the configured interval. Each later reminder also needs the count
// to have grown by another threshold.
std::optional<Instant> paced_reminder(const Call& call, const Facts& facts,
                                      const Project& project) {
  if (call.reminders >= free_reminders && !reaches(facts.faults - call.faults_at_last_alert,
                                                   facts.threshold.value_or(call.threshold))) {
    return std::nullopt;
  }
  return project.calendar.after(call.last_alert, *project.alerts.remind_every);
}

std::optional<Instant> scheduled_reminder(const Call& call, const Facts& facts,
                                          const Project& project) {
  // A half-closed call needs no reminder: it ends by itself a day after the reminder could come.
  if (facts.progress.half_closed()) return std::nullopt;
  const estimator::Calendar& calendar = project.calendar;
  const Hours least_gap = working_days_before_reminder * calendar.day();
  // After a late reminder, skip the scheduled reminders that would follow too soon.
  const Instant covered =
      call.reminders > 0 ? calendar.after(call.last_alert, least_gap) : call.opened;
  for (const Hours age : {calendar.day(), calendar.week(), 2 * calendar.week()}) {
    const Instant due = calendar.after(call.opened, age);
    if (due <= covered) continue;
    return facts.last_closing ? std::max(due, calendar.after(*facts.last_closing, least_gap)) : due;
  }
  return std::nullopt;
}

// A snooze that has run out is owed a reminder, which may have to wait for working hours.
std::optional<Instant> snooze_reminder(const Call& call) {
  if (call.acknowledged) return std::nullopt;
  return call.last_snooze_end > call.last_alert ? call.last_snooze_end : call.snoozed_until;
}

std::optional<Instant> sprint_reminder(const Call& call, const Facts& facts,
                                       const Project& project) {
  if (call.reminders > 0 || call.quiet || facts.progress.half_closed())
    return snooze_reminder(call);
  return std::max({std::optional(half_way(project, *project.sprints, call.opened)),
                   snooze_reminder(call), ack_end(call, facts, project)});
}

std::optional<Instant> usual_reminder(const Call& call, const Facts& facts,
                                      const Project& project) {
  if (call.acknowledged) return ack_end(call, facts, project);
  if (snooze_reminder(call) || call.quiet) return snooze_reminder(call);
  return project.alerts.remind_every ? paced_reminder(call, facts, project)
                                     : scheduled_reminder(call, facts, project);
}

}  // namespace

void schedule_evaluation(AdvisorState& state, std::optional<Instant> at, Instant now) {
  if (at > now) state.next_evaluation = std::min(state.next_evaluation.value_or(*at), *at);
}

bool is_due_else_schedule(AdvisorState& state, std::optional<Instant> at, Instant now) {
  schedule_evaluation(state, at, now);
  return at && *at <= now;
}

std::optional<Recurrence> scheduled_comparisons(const Project& project, bool compares_weekly) {
  return project.sprints || !compares_weekly ? project.sprints : weekly_on(0);
}

bool comparison_is_due(const Project& project, const AdvisorState& state, bool compares_weekly,
                       Instant now) {
  const std::optional<Recurrence> rule = scheduled_comparisons(project, compares_weekly);
  if (!rule) return false;
  const Instant last = last_occurrence(project, *rule, now);
  return last > state.compared_through &&
         (!project.sprints || (state.snoozed_until <= now && is_just_after(project, last, now)));
}

Instant first_chance_to_call(const Project& project, const AdvisorState& state, Instant at) {
  at = std::max(at, state.snoozed_until.value_or(at));
  if (project.sprints)
    return next_occurrence(project, *project.sprints, at - std::chrono::seconds{1});
  return project.next_time_to_speak(state.cooldown ? std::max(at, state.cooldown->until) : at);
}

std::optional<Instant> snooze_past_planning(const Call& call, const Project& project, Instant now) {
  if (!is_sprint_call(call, project) || call.snoozed_until <= now) return std::nullopt;
  const Instant until = *call.snoozed_until;
  const Instant planning = next_occurrence(project, *project.sprints, now);
  // A date without a time is its midnight, which comes before that day's planning.
  if (project.calendar.next_working(until) < planning &&
      project.local_date(until) != project.local_date(planning))
    return std::nullopt;
  // "Two weeks", said just after a planning, must not skip the next planning by an hour.
  return is_just_after(project, planning, until) ? planning : until;
}

std::optional<Instant> lapse_time(const Call& call, const Project& project) {
  if (is_sprint_call(call, project) && !project.alerts.lapse_is_set)
    return next_occurrence(project, *project.sprints, call.opened);
  if (!project.alerts.lapse_after) return std::nullopt;
  return project.calendar.after(std::max(call.opened, call.last_snooze_end.value_or(call.opened)),
                                *project.alerts.lapse_after);
}

std::optional<Instant> ack_end(const Call& call, const Facts& facts, const Project& project) {
  if (!call.acknowledged) return std::nullopt;
  return project.calendar.after(*std::max(call.acknowledged, facts.last_closing),
                                project.calendar.week());
}

std::optional<Instant> next_reminder(const Call& call, const Facts& facts, const Project& project,
                                     Instant now) {
  if (!project.alerts.reminds) return std::nullopt;
  const std::optional<Instant> due = is_sprint_call(call, project)
                                         ? sprint_reminder(call, facts, project)
                                         : usual_reminder(call, facts, project);
  if (!due) return std::nullopt;
  return project.calendar.next_working(std::max(now, *due));
}

}  // namespace regroup
