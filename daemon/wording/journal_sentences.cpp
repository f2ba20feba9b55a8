#include "daemon/wording/journal_sentences.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/text.hpp"
#include "daemon/wording/call_sentences.hpp"
#include "daemon/wording/explanation_sentences.hpp"
#include "daemon/wording/tables.hpp"

namespace regroup {

std::string id_text(RecommendationId id) { return std::to_string(static_cast<std::int64_t>(id)); }

std::string decision_phrase(const Recommendation& row) {
  const std::string_view remark = row.event == Step::Kind::coordinate ? "call"
                                  : row.ending                        ? ending_phrase(*row.ending)
                                  : row.event == Step::Kind::clear    ? "all clear"
                                  : row.event != Step::Kind::none     ? name_of(row.event)
                                  : row.state == State::learning      ? name_of(row.state)
                                  : row.state == State::coordinating  ? "under way"
                                                                      : "";
  const std::string_view decision = name_of(row.decision());
  return remark.empty() ? std::string(decision) : fmt::format("{} ({})", decision, remark);
}

std::string call_phrase(const Recommendation& row) {
  if (!row.progress) return "";
  return progress_phrase(*row.progress) +
         (row.ending ? fmt::format(", {}", ending_phrase(*row.ending)) : "");
}

std::vector<std::string> pruned_sentences(const Recommendation& row) {
  return {fmt::format("{} at {}, {}.",
                      count_phrase(row.faults, row.weight, row.threshold, std::nullopt),
                      release_phrase(row.release, std::nullopt),
                      row.threshold ? "against a threshold of " + threshold_figure(row.threshold)
                                    : "with no threshold"),
          "Its details were pruned."};
}

std::vector<std::string> recommendation_sentences(const Recommendation& row,
                                                  const Explanation& explanation) {
  const std::string count = fmt::format(
      "{} at {}", count_phrase(row.faults, row.weight, row.threshold, explanation.backlog),
      release_phrase(row.release, explanation.modules));
  std::vector<std::string> sentences{
      row.threshold
          ? fmt::format("{}, against a threshold of {}.", count, threshold_figure(row.threshold))
          : fmt::format("{}. There was no threshold: {}.", count,
                        explanation.no_threshold.value_or(""))};
  if (row.progress) sentences.push_back(fmt::format("The call: {}.", call_phrase(row)));
  if (row.faults > 0 && !row.ending) sentences.push_back(explanation.why);
  if (const auto& costs = explanation.costs.under_threshold;
      costs && costs->remaining_if_going_on) {
    sentences.push_back(fmt::format(
        "To the last release, stopping at this one is expected to cost {} "
        "person-hours, and going on {}.",
        figure(costs->remaining_if_coordinating), figure(costs->remaining_if_going_on)));
  }
  return sentences;
}

std::vector<std::pair<Instant, std::string>> consequences(const JournalEntry& entry,
                                                          const TimeZone& zone) {
  std::vector<std::pair<Instant, std::string>> lines;
  const auto add = [&](Instant at, const std::string& text, const std::string& detail) {
    lines.emplace_back(at, detail.empty() ? text : text + ": " + detail);
  };
  for (const Delivery& delivery : entry.deliveries) {
    add(delivery.at,
        fmt::format("\"{}\" to {}, {}{}", name_of(delivery.event), delivery.channel,
                    name_of(delivery.state),
                    delivery.attempts > 1 ? " after " + counted(delivery.attempts, "attempt") : ""),
        delivery.state == DeliveryState::delivered ? "" : delivery.detail);
  }
  for (const Answer& answer : entry.answers) {
    add(answer.at,
        fmt::format("{} by {}{}{}", name_of(answer.kind), answer.who,
                    answer.via == AnswerWay::reaction ? " in " + answer.channel
                    : answer.via == AnswerWay::link   ? " through its link"
                                                      : "",
                    answer.until ? zone.format(" until %Y-%m-%d %H:%M", *answer.until) : ""),
        answer.note);
  }
  std::stable_sort(lines.begin(), lines.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  return lines;
}

}  // namespace regroup
