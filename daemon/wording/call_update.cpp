#include "daemon/wording/call_update.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/report/answer_token.hpp"
#include "daemon/wording/call_sentences.hpp"
#include "daemon/wording/messages.hpp"

namespace regroup {
namespace {

CallUpdate update_of(const Project& project, const Call& call, std::string headline,
                     const std::string& remark, Instant now) {
  return {.stage = remark,
          .message = {.at = now,
                      .headline = std::move(headline),
                      .summary = fmt::format("Called on {} for {}", project.local_date(call.opened),
                                             counted(call.faults, "fault")),
                      .note = std::string(trim(progress_phrase(call.progress) + ". " + remark))}};
}

}  // namespace

CallUpdate open_call_update(const Project& project, const Advice& advice, WorkList& work,
                            Instant now) {
  const Call& call = *advice.state.call;
  const std::string who = call.answered_by.empty() ? "The team" : call.answered_by;
  CallUpdate update =
      call.acknowledged
          ? update_of(project, call, "The team is coordinating", who + " is on it.", now)
      : call.snoozed_until
          ? update_of(project, call, "Snoozed",
                      fmt::format("{} put it off until {}.", who,
                                  project.local_date(*call.snoozed_until)),
                      now)
          : update_of(project, call, call_headline(call, is_sprint_call(call, project)), "", now);
  if (call.acknowledged) update.message.event = MessageEvent::acknowledged;
  // A call without progress keeps its original text.
  if (update.stage.empty() && call.progress.remaining == call.faults) update.message.note.clear();
  if (!call.standing_backlog)
    describe_work(project, advice, work, update.message);
  else
    update.message.reason =
        "This is a standing backlog, and no emergency. To count only from today, answer \"done\".";
  if (call.acknowledged || call.snoozed_until) {
    update.message.tone = call.acknowledged ? Tone::working : Tone::paused;
    update.message.action.clear();
  }
  return update;
}

CallUpdate ended_call_update(const Project& project, const Call& call, Ending ending,
                             WorkList& work, Instant now) {
  if (ending == Ending::withdrawal && snooze_past_planning(call, project, now)) {
    CallUpdate update = update_of(project, call, "Not this sprint",
                                  fmt::format("{} put it off on {}, and its faults still count.",
                                              call.answered_by, project.local_date(now)),
                                  now);
    update.ended = true;
    update.message.tone = Tone::paused;
    return update;
  }
  const std::string remark =
      ending == Ending::done
          ? fmt::format("{} said \"done\" on {}.", call.answered_by, project.local_date(now))
          : fmt::format("Ended on {}.", project.local_date(now));
  CallUpdate update = update_of(project, call, "", remark, now);
  update.ended = true;
  // "Done" often follows the last fix at once, before any poll has seen that fix.
  const bool may_be_fixed =
      ending == Ending::done && !project.sources.empty() && call.progress.remaining > 0;
  const bool leaves_urgent = name_leftovers(call, work, update.message);
  if (may_be_fixed) {
    update.message.note = remark;
    update.message.detail = "Still open at the last poll before that:";
  }
  update.message.tone = ending_tone(ending, leaves_urgent);
  update.message.headline = ending_headline(ending, leaves_urgent);
  return update;
}

Message call_notice(const Project& project, const CallMessage& call, MessageEvent event,
                    Instant now) {
  const bool reopened = event == MessageEvent::reopened;
  Message notice = new_message(project.name, "", now);
  notice.event = event;
  notice.thread = call.message.id;
  notice.tone = call.message.tone;
  notice.headline = reopened ? "\"Done\" was taken back" : call.message.headline;
  notice.summary = fmt::format("The call of {} {}", project.local_date(call.message.at),
                               call.ended ? "is over"
                               : reopened ? "is open again"
                                          : "has been taken up");
  notice.detail = call.stage;
  notice.recommendation = call.message.recommendation;
  return notice;
}

void offer_answers(Message& message, const Config& config, const Channel& channel,
                   const ThreadRoot& root) {
  if (message.answer.empty() ||
      (message.event != MessageEvent::coordinate && message.event != MessageEvent::reminder))
    return;
  const bool first = message.event == MessageEvent::coordinate;
  if (channel.read_reactions && (first || root.is_readable)) {
    message.legend =
        fmt::format("React {}with 👀 if you are on it, 💤 {}, or 🏁 when you are done.",
                    first ? "" : "to the call itself ",
                    message.sprint_share ? "for \"not this sprint\"" : "to snooze for a week");
    if (root.has_reactions)
      message.legend +=
          " To repeat a reaction, take it back, and add it again a few minutes later.";
  }
  // Anyone can follow a link, so a channel that restricts who may answer gets no link.
  if (!config.answer_key.empty() && !channel.is_logged && channel.answer_by.empty())
    message.answer_url = fmt::format("{}{}{}", config.public_url, answer_route,
                                     answer_token(config.answer_key, message.thread));
}

}  // namespace regroup
