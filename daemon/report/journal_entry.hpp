#pragma once

#include <map>
#include <optional>

#include "daemon/store/outbox.hpp"

namespace regroup {

// A recommendation together with its answers and deliveries.
struct JournalEntry {
  Recommendation recommendation;
  std::vector<Answer> answers;
  std::vector<Delivery> deliveries;
};

// Looks up the answers and deliveries of a project's recommendations.
class Journal {
 public:
  Journal(Database& database, ProjectId project);

  [[nodiscard]] JournalEntry entry(const Recommendation& recommendation) const;

 private:
  std::map<RecommendationId, JournalEntry> entries_;
};

struct ExplainedEntry {
  JournalEntry entry;
  std::string project;
  std::optional<Explanation> explanation;  // Unset once it is pruned.
  std::vector<Event> counted;              // The explanation's faults, in their current state.
};

// Returns nullopt if there is no recommendation of that id.
[[nodiscard]] std::optional<ExplainedEntry> explain_entry(Database& database, RecommendationId id);

}  // namespace regroup
