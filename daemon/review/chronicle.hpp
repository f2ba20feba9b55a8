#pragma once

#include <optional>
#include <string>

#include "connectors/base/json.hpp"
#include "daemon/store/outbox.hpp"

// Recommendations together with what came of them.
namespace regroup {

// Looks up the answers and deliveries of a project's recommendations.
class Chronicle {
 public:
  Chronicle(Database& database, ProjectId project);

  [[nodiscard]] Json entry(const Recommendation& recommendation) const;

 private:
  std::multimap<RecommendationId, Answer> answers_;
  std::multimap<RecommendationId, Delivery> deliveries_;
};

// One recommendation with its stored reasons and its faults; nullopt if there is none of that id.
[[nodiscard]] std::optional<Json> explanation_of(Database& database, RecommendationId id);

// An entry's answers and deliveries in words, in order of time.
[[nodiscard]] std::vector<std::pair<Instant, std::string>> consequences(const JsonView& entry,
                                                                        const TimeZone& zone);
// Its decision, with what happened.
[[nodiscard]] std::string decision_phrase(const JsonView& entry);

}  // namespace regroup
