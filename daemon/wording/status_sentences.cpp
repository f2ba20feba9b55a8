#include "daemon/wording/status_sentences.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/wording/call_sentences.hpp"
#include "daemon/wording/explanation_sentences.hpp"
#include "daemon/wording/tables.hpp"

namespace regroup {
namespace {

std::string call_verdict(const Status& status, const std::string& count, const TimeZone& zone) {
  const Call& call = *status.call;
  const int newer = *status.faults - call.progress.remaining;
  const std::string level =
      call.progress.closed() > 0 || newer > 0
          ? progress_phrase(call.progress) +
                (newer > 0 ? fmt::format(", and {} since the call", counted(newer, "new fault"))
                           : "")
      : call.final ? count + " after the last planned release"
                   : count + " against a threshold of " + threshold_figure(call.threshold);
  const std::string headline = call_headline(call, call.for_sprint);
  if (status.state == State::coordinating && !call.standing_backlog)
    return "The team is coordinating: " + level + ".";
  if (!call.snoozed_until) return headline + ": " + level + ".";
  return fmt::format("The call is snoozed until {}: {}.", local_minute(*call.snoozed_until, zone),
                     level);
}

std::string source_sentence(const Status::SourceHealth& health, const TimeZone& zone, Instant now) {
  const SourceState& source = health.state;
  if (source.outdated)
    return fmt::format("Source {} is out of date: {}.", source.name, source.error);
  if (health.takes_pushes && source.error.empty()) {
    return fmt::format("Source {} {}.", source.name,
                       source.written_at
                           ? "had its last push " + format_span(now - *source.written_at) + " ago"
                           : "waits for its first push");
  }
  std::string text = fmt::format(
      "Source {} {}", source.name,
      source.last_good ? "last answered " + format_span(now - *source.last_good) + " ago"
                       : "has not finished its first sync");
  if (source.last_good && !source.synced) text += ", and must sync again for its new filters";
  if (!source.error.empty()) text += ", and is failing: " + source.error;
  if (health.resumes) text += " (next try " + local_minute(*health.resumes, zone) + ")";
  for (const std::string& note : health.notes) text += ". Note: " + note;
  return text + ".";
}

std::string undelivered_sentence(const Status::Undelivered& trouble, const TimeZone& zone) {
  const Delivery& delivery = trouble.delivery;
  if (delivery.state == DeliveryState::damaged)
    return fmt::format("The \"{}\" message to {} is damaged, and was not sent: {}.",
                       name_of(delivery.event), delivery.channel, delivery.detail);
  const bool pending = delivery.state == DeliveryState::pending;
  std::string text =
      fmt::format("The \"{}\" message to {} {}", name_of(delivery.event), delivery.channel,
                  pending                                    ? "is waiting"
                  : delivery.state == DeliveryState::refused ? "was refused"
                                                             : "was given up");
  if (trouble.next_attempt)
    text += (pending ? " until " : ", and is tried again at ") +
            local_minute(*trouble.next_attempt, zone);
  if (!delivery.detail.empty()) text += ": " + delivery.detail;
  return text +
         (pending ? "." : "; mend the channel, and try it with \"regroup check --send-test\".");
}

}  // namespace

std::string state_phrase(State state, bool stale) {
  return std::string(name_of(state)) + (stale ? ", stale" : "");
}

std::string releases_figure(const Status& status) {
  const std::optional<int> modules = status.explanation.modules;
  return figure(status.releases) + (modules ? " of " + grouped(*modules) : "");
}

std::string verdict(const Status& status, const TimeZone& zone) {
  if (!status.error.empty())
    return fmt::format("It cannot be evaluated, so no call opens or ends: {}.", status.error);
  if (!status.faults) return "No count yet: the first sync has not finished.";
  const std::string count =
      count_phrase(*status.faults, status.weight, status.threshold, status.backlog);
  const std::string no_threshold = status.explanation.no_threshold.value_or("");
  if (status.call) return call_verdict(status, count, zone);
  if (!status.silence_is_data && status.last_event && status.last_event < status.start) {
    return fmt::format(
        "Nothing counts yet: all of its history lies before the start on {}, and ends on {}.",
        zone.format("%Y-%m-%d", *status.start), zone.format("%Y-%m-%d", *status.last_event));
  }
  if (status.state == State::learning)
    return fmt::format("Still learning, at {}: {}.", count, no_threshold);
  if (!status.threshold) return fmt::format("{}, and {}.", count, no_threshold);
  const std::string level =
      fmt::format("{} against a threshold of {}", count, threshold_figure(status.threshold));
  if (!reaches(status.weight.value_or(*status.faults), *status.threshold))
    return "Keep building: " + level + ".";
  if (status.held_back)
    return "At the threshold: " + level + "; a call waits until the sources have answered in full.";
  if (status.no_call_before) {
    return fmt::format("At the threshold: {}; {} {}.", level,
                       status.next_planning   ? "a call can open at the planning on"
                       : status.snoozed_until ? "no call opens before"
                       : status.rest_until    ? "after the last call, none opens before"
                                              : "a call can open when work begins, on",
                       local_minute(*status.no_call_before, zone));
  }
  return fmt::format("At the threshold: {}; the next {} will call the team.", level,
                     status.any_time ? "new fault or release" : "release");
}

std::string threshold_reason(const Status& status) {
  const std::optional<double> threshold = threshold_in_force(status.call, status.threshold);
  if (!threshold || !status.faults || (status.call && status.call->standing_backlog)) return "";
  const Explanation& explanation = status.explanation;
  if (status.call ? status.call->final
                  : explanation.threshold_rule == Threshold::Rule::last_release) {
    return fmt::format(
        "The threshold is {} because the last planned release is out, and whatever stays open "
        "ships.",
        threshold_figure(threshold));
  }
  const GrowthAccount& growth = explanation.provenance.fault_growth;
  if (!growth.per_week) return "";
  const bool by_weight = growth.fitted && growth.fitted->mean_weight;
  return fmt::format(
      "The threshold is {} because a stop costs {} person-hours, each open fault costs {} a week, "
      "and {} {} {} up each week{}.",
      threshold_figure(threshold), whole(explanation.costs.stopping),
      figure(explanation.costs.fault_per_week), by_weight ? "a weight of about" : "about",
      *growth.per_week < 10 ? fmt::format("{:.2g}", *growth.per_week) : whole(*growth.per_week),
      by_weight ? "piles" : "pile",
      explanation.rolling ? "" : ", with the last planned release in view");
}

std::vector<std::string> call_sentences(const Status& status, const TimeZone& zone, Instant now) {
  if (status.call && status.call->standing_backlog && status.oldest_counted)
    return {standing_backlog_hint(*status.oldest_counted, zone, now)};
  if (status.lapses_at) {
    return {fmt::format("The call came on {}, and ends by {} at the latest.",
                        zone.format("%Y-%m-%d", status.call->opened),
                        zone.format("%Y-%m-%d", *status.lapses_at))};
  }
  const std::optional<PastCall>& last = status.last_call;
  std::vector<std::string> sentences;
  if (!status.call && status.snoozed_until)
    sentences.push_back(
        fmt::format("Calls are snoozed until {}.", local_minute(*status.snoozed_until, zone)));
  if (status.call || !last || !last->progress) return sentences;
  const std::string progress = final_progress_phrase(*last->progress, last->ending);
  sentences.push_back(fmt::format(
      "The last call ended on {} ({}){}.", zone.format("%Y-%m-%d", last->to),
      status.urgent_faults > 0 && last->ending == Ending::fixed && last->progress->remaining > 0
          ? "nearly done"
          : ending_phrase(last->ending),
      progress.empty() ? "" : ", with " + progress));
  return sentences;
}

std::vector<std::string> backlog_sentences(const Status& status) {
  std::vector<std::string> sentences;
  if (status.backlog > 0)
    sentences.push_back(
        fmt::format(R"(Besides these, the backlog holds {}; see "regroup faults {} --backlog".)",
                    counted(*status.backlog, "open fault"), shell_word(status.project)));
  for (const WorkItem& item : status.urgent)
    sentences.push_back(fmt::format("Urgent{}: {}.",
                                    item.place == Place::backlog ? ", in the backlog" : "",
                                    shorten(item.name(), 140)));
  if (status.urgent_faults > std::ssize(status.urgent))
    sentences.push_back(
        fmt::format("In all, {} are urgent.", counted(*status.urgent_faults, "open fault")));
  return sentences;
}

std::vector<std::string> weight_sentences(const Status& status) {
  std::vector<std::string> sentences;
  if (std::string shares = weights_sentence(status.shares); !shares.empty())
    sentences.push_back(std::move(shares));
  if (!status.unweighted.empty())
    sentences.push_back(fmt::format("These priorities match no weight, and get the default: {}.",
                                    join(status.unweighted, ", ")));
  return sentences;
}

std::vector<std::string> next_steps(const Status& status) {
  if (!status.error.empty()) return {};
  const std::string name = shell_word(status.project);
  if (!status.has_data()) {
    return {fmt::format(
        "It has no source: add one to the configuration, or run \"regroup import {} FILE\".",
        name)};
  }
  if (status.state == State::learning && status.synced && !status.sources.empty() &&
      status.faults == 0 && status.backlog == 0)
    return {
        R"(If the tracker has open bugs, "regroup check --connect" shows why none is counted.)"};
  if (status.state == State::coordinating)
    return {fmt::format(
        R"({} is on it. The call ends once its list is closed, or with "regroup done {}".)",
        status.call->answered_by.empty() ? "The team" : status.call->answered_by, name)};
  if (!status.call || status.call->snoozed_until || status.call->standing_backlog) return {};
  return {status.explanation.why, fmt::format(R"(For the list, run "regroup faults {}".)", name),
          fmt::format(R"(Answer with "regroup ack {}"; snooze and done work the same way.)", name)};
}

std::vector<std::string> health_sentences(const Status& status, const TimeZone& zone, Instant now) {
  std::vector<std::string> sentences;
  sentences.reserve(status.sources.size());
  for (const Status::SourceHealth& source : status.sources)
    sentences.push_back(source_sentence(source, zone, now));
  if (status.last_event && !status.silence_is_data) {
    const bool pushed = std::any_of(status.sources.begin(), status.sources.end(),
                                    [](const auto& source) { return source.takes_pushes; });
    sentences.push_back(fmt::format("The data is {}; its newest event is {} old.",
                                    sentences.empty() ? "imported"
                                    : pushed          ? "pushed"
                                                      : "from a file or an import",
                                    format_span(now - *status.last_event)));
  }
  for (const Status::Undelivered& trouble : status.undelivered)
    sentences.push_back(undelivered_sentence(trouble, zone));
  for (const auto& [channel, since, detail] : status.unread_answers)
    sentences.push_back(
        fmt::format("Answers in {} cannot be read, and none has been seen since {}: {}.", channel,
                    local_minute(since, zone), detail));
  return sentences;
}

}  // namespace regroup
