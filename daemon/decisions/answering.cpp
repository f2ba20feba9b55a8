#include "daemon/decisions/answering.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/decisions/evaluation.hpp"
#include "daemon/store/outbox.hpp"

namespace regroup {
namespace {

void undo_done(Database& database, const Project& project, ProjectId id, Memory& memory) {
  const std::optional<Memory> before = take_back_done(database, id);
  if (!before)
    throw AnswerRefused(fmt::format(
        "{} has no \"done\" to undo: none was given, or a call has ended since", project.name));
  if (memory.call) {
    throw AnswerRefused(fmt::format(
        "{} has been called to coordinate again since, so that \"done\" stands", project.name));
  }
  memory.call = before->call;
  memory.baseline = before->baseline;
  memory.rest = before->rest;
  memory.last_call_lapsed = before->last_call_lapsed;
  memory.warned = before->warned;
  memory.faults = before->faults;
  memory.revision = before->revision;  // What came since meets the whole count now.
  if (!memory.call) return;
  memory.call->answered_by.clear();  // It names whoever said "done".
  revive_superseded(database, id, memory.call->thread);
}

Call& open_call_of(const Project& project, Memory& memory, const Answer& answer) {
  if (memory.call) return *memory.call;
  throw AnswerRefused(
      fmt::format("{} has no call to coordinate, so there is nothing to {}; if the team has "
                  "coordinated anyway, say so with: regroup done {}",
                  project.name, name_of(answer.kind), shell_word(project.name)));
}

}  // namespace

Answered give_answer(Database& database, const Config& config, const Project& project,
                     Answer answer) {
  const Instant now = answer.at;
  Transaction transaction(database, Transaction::Kind::durable);
  Judgement judgement;
  // Only the daemon knows whether a poll is under way, so endings on polled data are left to it.
  const bool polled = !project.sources.empty();
  const Snapshot before = judge_project(database, config, project, now, judgement, polled);
  const ProjectId id = before.stored.id;
  Memory memory = before.stored.memory;
  if (!answer.thread.empty() && (!memory.call || memory.call->thread != answer.thread))
    throw AnswerRefused(project.name + ": that call has ended");
  if (memory.call) memory.call->answered_by = answer.who;
  Answered answered;
  if (answer.kind == AnswerKind::done) {
    // The judgement above may just have ended the call; the team's word needs no second ending.
    const bool just_cleared = before.advice.step.kind == Step::Kind::clear;
    if (!just_cleared) record_ending(database, project, id, memory, Ending::done, now);
    start_afresh(memory, before.history.newest_event, now);
    answered.moved_to_backlog =
        before.advice.faults() + static_cast<int>(before.advice.moved_to_backlog.size());
  } else if (answer.kind == AnswerKind::undo) {
    undo_done(database, project, id, memory);
  } else {
    Call& call = open_call_of(project, memory, answer);
    answer.until ? snooze(call, *answer.until) : acknowledge(call, now);
    supersede(database, id, MessageEvent::reminder, now);
  }
  save_memory(database, id, memory);
  answered.after = judge_project(database, config, project, now, judgement, polled);
  answer.recommendation = answered.recommendation =
      record_advice(database, project, answered.after, Step::Kind::none, now);
  add_answer(database, answer);
  transaction.commit();
  return answered;
}

}  // namespace regroup
