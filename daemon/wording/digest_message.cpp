#include "daemon/wording/digest_message.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "connectors/base/text.hpp"
#include "daemon/advisor/digest.hpp"
#include "daemon/wording/explanation_sentences.hpp"

namespace regroup {
namespace {

std::string backlog_sentence(int backlog, int change) {
  if (backlog == 0 && change == 0) return "";
  return fmt::format(" The backlog holds {}, {} a week ago.", counted(backlog, "open fault"),
                     change == 0 ? "as many as"
                                 : fmt::format("{} {} than", grouped(std::abs(change)),
                                               change > 0 ? "more" : "fewer"));
}

}  // namespace

Message digest_message(const Config& config, const Project& project, const Snapshot& snapshot,
                       WorkList& work, Instant now) {
  const Advice& advice = snapshot.advice;
  const WeekInReview week = week_in_review(project, snapshot.history, now);
  Message message = count_message(config, project, advice, now);
  message.event = MessageEvent::digest;
  message.headline = "The week in faults";
  message.opened = week.opened;
  message.closed = week.closed;
  message.reason =
      fmt::format("In the past week, {} {} opened and {} closed.{}", counted(week.opened, "fault"),
                  week.opened == 1 ? "was" : "were", grouped(week.closed),
                  backlog_sentence(advice.count.backlog, week.backlog_change));
  if (const std::optional<Forecast> next = forecast(project, advice, now))
    message.reason += " " + forecast_phrase(*next, project.sprints.has_value(), project.zone) + ".";
  name_faults(work, work.urgent(), most_items_shown, message);
  if (!message.items.empty()) message.detail = "Urgent, and still open:";
  return message;
}

}  // namespace regroup
