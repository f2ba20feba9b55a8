#pragma once

#include <string>
#include <utility>
#include <vector>

#include "daemon/report/journal_entry.hpp"

// Stored recommendations in words.
namespace regroup {

[[nodiscard]] std::string id_text(RecommendationId id);
// Its decision, with what happened.
[[nodiscard]] std::string decision_phrase(const Recommendation& row);
// How its call stood, or how it ended; empty outside a call.
[[nodiscard]] std::string call_phrase(const Recommendation& row);
// Its count against its threshold, and the prices behind it.
[[nodiscard]] std::vector<std::string> recommendation_sentences(const Recommendation& row,
                                                                const Explanation& explanation);
// An entry's answers and deliveries, in order of time.
[[nodiscard]] std::vector<std::pair<Instant, std::string>> consequences(const JournalEntry& entry,
                                                                        const TimeZone& zone);

// What is left to say of a recommendation without its explanation.
[[nodiscard]] std::vector<std::string> pruned_sentences(const Recommendation& row);

}  // namespace regroup
