#include "daemon/review/answers.hpp"

#include <fmt/core.h>

#include "daemon/review/messages.hpp"
#include "daemon/review/review.hpp"
#include "daemon/store/outbox.hpp"

namespace regroup {
namespace {

void undo_done(Database& database, const Project& project, ProjectId id, Memory& memory) {
  const std::optional<Memory> before = take_back_done(database, id);
  if (!before)
    throw AnswerRefused(fmt::format(
        "{} has no \"done\" to undo: none was given, or an episode has ended since", project.name));
  if (memory.episode) {
    throw AnswerRefused(fmt::format(
        "{} has been called to coordinate again since, so that \"done\" stands", project.name));
  }
  memory.episode = before->episode;
  memory.baseline = before->baseline;
  memory.warned = before->warned;
  memory.faults = before->faults;
  memory.revision = before->revision;  // What came since meets the whole count now.
  if (memory.episode) revive_superseded(database, id, memory.episode->thread);
}

Episode& open_episode_of(const Project& project, Memory& memory, const Answer& answer) {
  if (memory.episode) return *memory.episode;
  throw AnswerRefused(
      fmt::format("{} has no call to coordinate, so there is nothing to {}; if the team has "
                  "coordinated anyway, say so with: regroup done {}",
                  project.name, answer.answer, shell_word(project.name)));
}

}  // namespace

Answered give_answer(Database& database, const Config& config, const Project& project,
                     Answer answer) {
  const Instant now = answer.at;
  Transaction transaction(database, Transaction::Kind::durable);
  Review review;
  const Snapshot before = judge_project(database, config, project, now, review);
  const ProjectId id = before.stored.id;
  Memory memory = before.stored.memory;
  Answered answered;
  if (answer.answer == "done") {
    // The judgement above may just have ended the episode; the team's word needs no second ending.
    const bool just_cleared = before.advice.step.kind == Step::Kind::clear;
    if (!just_cleared) record_ending(database, id, memory, "done", now);
    start_afresh(memory, before.history.newest_event, now);
    answered.moved_to_backlog = before.advice.faults() + before.advice.moved_to_backlog;
  } else if (answer.answer == "undo") {
    undo_done(database, project, id, memory);
  } else {
    Episode& episode = open_episode_of(project, memory, answer);
    episode.acknowledged = answer.answer == "ack";
    episode.snoozed_until = answer.until;
    supersede(database, id, "reminder", now);
  }
  save_memory(database, id, memory);
  answered.after = judge_project(database, config, project, now, review);
  answer.recommendation = answered.recommendation =
      record_advice(database, project, answered.after, "", now);
  add_answer(database, answer);
  transaction.commit();
  return answered;
}

}  // namespace regroup
