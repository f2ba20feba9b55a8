#include "daemon/decisions/answering.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/schedule.hpp"
#include "daemon/decisions/evaluation.hpp"
#include "daemon/store/outbox.hpp"

namespace regroup {
namespace {

void undo_done(Database& database, const Project& project, ProjectId id, AdvisorState& state) {
  const std::optional<AdvisorState> before = remove_last_done(database, id);
  if (!before)
    throw AnswerRefused(fmt::format(
        "{} has no \"done\" to undo: none was given, or a call has ended since", project.name));
  if (state.call) {
    throw AnswerRefused(fmt::format(
        "{} has been called to coordinate again since, so that \"done\" stands", project.name));
  }
  state.call = before->call;
  state.baseline = before->baseline;
  state.cooldown = before->cooldown;
  state.last_call_lapsed = before->last_call_lapsed;
  state.warned = before->warned;
  state.faults = before->faults;
  state.revision = before->revision;  // So that newer events are compared again.
  if (!state.call) return;
  state.call->answered_by.clear();  // It names whoever said "done".
  revive_superseded(database, id, state.call->thread);
}

// A reaction may be read long after it was made, and the team did not mean the faults since then.
Baseline baseline_for(const Answer& done, const Snapshot& before) {
  const std::optional<Call>& call = before.stored.state.call;
  if (!call || call->list.empty() || done.given_after.value_or(done.at) >= done.at)
    return {done.at, before.history.newest_event};
  return {std::max(*done.given_after, call->opened),
          *std::max_element(call->list.begin(), call->list.end())};
}

Call& open_call_of(const Project& project, AdvisorState& state, const Answer& answer) {
  if (state.call) return *state.call;
  throw AnswerRefused(fmt::format(
      fmt::runtime(
          answer.kind == AnswerKind::snooze
              ? "{0} has no call to snooze; to keep new calls away, say for how long: regroup "
                "snooze {1} --for 2w"
              : "{0} has no call to coordinate, so there is nothing to ack; if the team has "
                "coordinated anyway, say so with: regroup done {1}"),
      project.name, shell_word(project.name)));
}

Instant usual_snooze_end(const Project& project, const Call& call, const Answer& answer) {
  const estimator::Calendar& calendar = project.calendar;
  if (answer.via == AnswerWay::cli) return calendar.after(answer.at, calendar.day());
  return is_sprint_call(call, project) ? next_occurrence(project, *project.sprints, answer.at)
                                       : calendar.after(answer.at, calendar.week());
}

}  // namespace

Answered give_answer(Database& database, const Config& config, const Project& project,
                     Answer answer) {
  const Instant now = answer.at;
  Transaction transaction(database, Transaction::Kind::durable);
  Evaluation evaluation;
  // Only the daemon knows whether a poll is under way, so endings on polled data are left to it.
  const bool polled = !project.sources.empty();
  const Snapshot before = evaluate_project(database, config, project, now, evaluation, polled);
  const ProjectId id = before.stored.id;
  AdvisorState state = before.stored.state;
  if (!answer.thread.empty() && (!state.call || state.call->thread != answer.thread))
    throw AnswerRefused(project.name + ": that call has ended");
  if (state.call) state.call->answered_by = answer.who;
  Answered answered;
  if (answer.kind == AnswerKind::done) {
    // If the evaluation above has just ended the call, a second ending is not recorded.
    const bool just_cleared = before.advice.step.kind == Step::Kind::clear;
    if (!just_cleared) record_ending(database, project, before, state, Ending::done, now);
    start_afresh(state, baseline_for(answer, before), now);
    answered.moved_to_backlog =
        before.advice.faults() + static_cast<int>(before.advice.moved_to_backlog.size());
  } else if (answer.kind == AnswerKind::undo) {
    undo_done(database, project, id, state);
  } else if (answer.kind == AnswerKind::unsnooze) {
    if (!state.snoozed_until && !(state.call && state.call->snoozed_until))
      throw AnswerRefused(project.name + " is not snoozed, so there is nothing to undo");
    cancel_snooze(state, now);
  } else {
    if (answer.kind == AnswerKind::snooze && !answer.until)
      answer.until = usual_snooze_end(project, open_call_of(project, state, answer), answer);
    answer.until ? snooze(state, *answer.until)
                 : acknowledge(open_call_of(project, state, answer), now);
    supersede(database, id, MessageEvent::reminder, now);
  }
  save_advisor_state(database, id, state);
  answered.after = evaluate_project(database, config, project, now, evaluation, polled);
  answered.until = answer.until;
  answer.recommendation = answered.recommendation =
      record_advice(database, project, answered.after, Step::Kind::none, now);
  add_answer(database, answer);
  transaction.commit();
  return answered;
}

}  // namespace regroup
