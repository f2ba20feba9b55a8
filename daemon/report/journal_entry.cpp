#include "daemon/report/journal_entry.hpp"

#include "daemon/store/event_reader.hpp"

namespace regroup {

Journal::Journal(Database& database, ProjectId project) {
  for (const Answer& answer : load_answers(database, project))
    entries_[answer.recommendation].answers.push_back(answer);
  for (const Delivery& delivery : load_deliveries(database, project)) {
    if (delivery.recommendation) entries_[*delivery.recommendation].deliveries.push_back(delivery);
  }
}

JournalEntry Journal::entry(const Recommendation& recommendation) const {
  const auto found = entries_.find(recommendation.id);
  if (found == entries_.end()) return {recommendation};
  return {recommendation, found->second.answers, found->second.deliveries};
}

std::optional<ExplainedEntry> explain_entry(Database& database, RecommendationId id) {
  const std::optional<ExplainedRecommendation> found = find_recommendation(database, id);
  if (!found) return std::nullopt;
  const Journal journal(database, load_project(database, {.name = found->project}).id);
  ExplainedEntry explained{journal.entry(found->recommendation), found->project,
                           found->explanation};
  if (!found->explanation) return explained;
  for (const EventId fault : found->explanation->counted)
    explained.counted.push_back(load_event(database, fault));
  return explained;
}

}  // namespace regroup
