#pragma once

#include <string>
#include <utility>
#include <vector>

#include "daemon/report/journal_entry.hpp"

// Stored recommendations in words.
namespace regroup {

[[nodiscard]] std::string id_text(RecommendationId id);
// The recommendation's decision, with what happened.
[[nodiscard]] std::string decision_phrase(const Recommendation& row);
// The progress or the ending of the recommendation's call; empty outside a call.
[[nodiscard]] std::string call_phrase(const Recommendation& row);
// The recommendation's count against its threshold, and the prices behind the threshold.
[[nodiscard]] std::vector<std::string> recommendation_sentences(const Recommendation& row,
                                                                const Explanation& explanation);
// An entry's answers and deliveries, in order of time.
[[nodiscard]] std::vector<std::pair<Instant, std::string>> consequences(const JournalEntry& entry,
                                                                        const TimeZone& zone);

// The sentences for a recommendation whose explanation has been pruned.
[[nodiscard]] std::vector<std::string> pruned_sentences(const Recommendation& row);

}  // namespace regroup
