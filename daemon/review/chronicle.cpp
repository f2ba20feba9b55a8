#include "daemon/review/chronicle.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/store/event_reader.hpp"

namespace regroup {

Chronicle::Chronicle(Database& database, ProjectId project) {
  for (const Answer& answer : load_answers(database, project))
    answers_.emplace(answer.recommendation, answer);
  for (const Delivery& delivery : load_deliveries(database, project)) {
    if (delivery.recommendation) deliveries_.emplace(*delivery.recommendation, delivery);
  }
}

Json Chronicle::entry(const Recommendation& recommendation) const {
  Json answers = Json::array();
  for (auto [found, end] = answers_.equal_range(recommendation.id); found != end; ++found) {
    const Answer& answer = found->second;
    answers.push_back({{"answer", answer.answer},
                       {"at", answer.at},
                       {"by", answer.who},
                       {"note", answer.note},
                       {"until", answer.until}});
  }
  Json deliveries = Json::array();
  for (auto [found, end] = deliveries_.equal_range(recommendation.id); found != end; ++found) {
    const Delivery& delivery = found->second;
    deliveries.push_back({{"id", delivery.message_id},
                          {"event", delivery.event},
                          {"channel", delivery.channel},
                          {"state", delivery.state},
                          {"at", delivery.at},
                          {"attempts", delivery.attempts},
                          {"detail", delivery.detail}});
  }
  return {{"id", recommendation.id},
          {"at", recommendation.at},
          {"release", recommendation.release},
          {"faults", recommendation.faults},
          {"threshold", recommendation.threshold},
          {"decision", recommendation.decision()},
          {"state", recommendation.state},
          {"event", recommendation.event.empty() ? Json() : Json(recommendation.event)},
          {"answers", answers},
          {"deliveries", deliveries}};
}

std::optional<Json> explanation_of(Database& database, RecommendationId id) {
  const std::optional<ExplainedRecommendation> found = find_recommendation(database, id);
  if (!found) return std::nullopt;
  Json explanation = Chronicle(database, load_project(database, {.name = found->project}).id)
                         .entry(found->recommendation);
  explanation["project"] = found->project;
  explanation.update(Json::parse(found->reasons));
  for (Json& counted_fault : explanation["counted"]) {
    const Event fault = load_event(database, counted_fault.get<EventId>());
    counted_fault = {{"id", fault.id},     {"label", fault.label}, {"title", fault.title},
                     {"link", fault.link}, {"opened", fault.at},   {"closed", fault.closed_at}};
  }
  return explanation;
}

std::vector<std::pair<Instant, std::string>> consequences(const JsonView& entry,
                                                          const TimeZone& zone) {
  std::vector<std::pair<Instant, std::string>> lines;
  const auto add = [&](const JsonView& item, const std::string& text, const std::string& detail) {
    lines.emplace_back(item["at"].time().value_or(Instant{}),
                       detail.empty() ? text : text + ": " + detail);
  };
  for (const JsonView& delivery : entry["deliveries"].items()) {
    const long long attempts = delivery["attempts"].integer().value_or(0);
    const std::string state = delivery["state"].text();
    add(delivery,
        fmt::format("\"{}\" to {}, {}{}", delivery["event"].text(), delivery["channel"].text(),
                    state, attempts > 1 ? " after " + counted(attempts, "attempt") : ""),
        state == "delivered" ? "" : delivery["detail"].text());
  }
  for (const JsonView& answer : entry["answers"].items()) {
    add(answer,
        fmt::format("{} by {}{}", answer["answer"].text(), answer["by"].text(),
                    answer["until"].present()
                        ? zone.format(" until %Y-%m-%d %H:%M", *answer["until"].time())
                        : ""),
        answer["note"].text());
  }
  std::stable_sort(lines.begin(), lines.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  return lines;
}

std::string decision_phrase(const JsonView& entry) {
  const std::string event = entry["event"].text();
  const std::string state = entry["state"].text();
  const std::string remark = event == "coordinate"     ? "alert"
                             : event == "clear"        ? "all clear"
                             : !event.empty()          ? event
                             : state == "learning"     ? state
                             : state == "coordinating" ? "under way"
                                                       : "";
  return entry["decision"].text() + (remark.empty() ? "" : " (" + remark + ")");
}

}  // namespace regroup
