#include "daemon/wording/call_update.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"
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
                                             counted(call.faults, "open fault")),
                      .note = std::string(trim(progress_phrase(call.progress) + ". " + remark))}};
}

}  // namespace

CallUpdate open_call_update(const Project& project, const Call& call,
                            std::span<const Event> open_faults, Instant now) {
  const std::string who = call.answered_by.empty() ? "The team" : call.answered_by;
  CallUpdate update =
      call.acknowledged
          ? update_of(project, call, "The team is coordinating", who + " is on it.", now)
      : call.snoozed_until
          ? update_of(project, call, "Snoozed",
                      fmt::format("{} put it off until {}.", who,
                                  project.local_date(*call.snoozed_until)),
                      now)
          : update_of(project, call,
                      call.standing_backlog ? "A standing backlog" : "Coordinate now", "", now);
  // A call without progress keeps its original text.
  if (update.stage.empty() && call.progress.remaining == call.faults) update.message.note.clear();
  if (!call.standing_backlog)
    name_faults(open_faults, call.progress.remaining, update.message);
  else
    update.message.reason =
        "This is a standing backlog, and no emergency. To count only from today, answer \"done\".";
  return update;
}

CallUpdate ended_call_update(const Project& project, const Call& call, Ending ending, Instant now) {
  const std::string remark =
      ending == Ending::done
          ? fmt::format("{} said \"done\" on {}.", call.answered_by, project.local_date(now))
          : fmt::format("Ended on {}.", project.local_date(now));
  CallUpdate update = update_of(project, call, std::string(ending_headline(ending)), remark, now);
  update.ended = true;
  return update;
}

void offer_answers(Message& message, const Config& config, const Channel& channel, bool watched) {
  if (message.answer.empty() ||
      (message.event != MessageEvent::coordinate && message.event != MessageEvent::reminder))
    return;
  const bool first = message.event == MessageEvent::coordinate;
  if (channel.read_reactions && (first || watched)) {
    message.legend = fmt::format(
        "React {}with 👀 if you are on it, 💤 to snooze for a week, or 🏁 when you are done.",
        first ? "" : "to the call itself ");
  }
  // Anyone can follow a link, so a channel that restricts who may answer gets no link.
  if (!config.answer_key.empty() && !channel.is_logged && channel.answer_by.empty())
    message.answer_url = fmt::format("{}{}{}", config.public_url, answer_route,
                                     answer_token(config.answer_key, message.thread));
  if (!message.legend.empty() || !message.answer_url.empty()) message.answer.clear();
}

}  // namespace regroup
