#include "daemon/advisor/call_timing.hpp"

namespace regroup {
namespace {

constexpr int free_reminders = 3;
constexpr int working_days_before_reminder = 2;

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

}  // namespace

std::optional<Instant> lapse_time(const Call& call, const Project& project) {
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
  const std::optional<Instant> due = call.acknowledged    ? ack_end(call, facts, project)
                                     : call.snoozed_until ? call.snoozed_until
                                     : call.quiet         ? std::nullopt
                                     : project.alerts.remind_every
                                         ? paced_reminder(call, facts, project)
                                         : scheduled_reminder(call, facts, project);
  if (!due) return std::nullopt;
  return project.calendar.next_working(std::max(now, *due));
}

}  // namespace regroup
