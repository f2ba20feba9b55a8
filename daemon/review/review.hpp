#pragma once

#include <optional>
#include <vector>

#include "connectors/channels/message.hpp"
#include "daemon/review/snapshot.hpp"
#include "daemon/store/journal.hpp"

namespace regroup {

struct Review {
  std::vector<Message> messages;  // Now in the outbox.
  bool withdrew = false;

  std::optional<Instant> again_at;  // Even if nothing is stored meanwhile.
};

// Judges the project if anything has changed, and stores the decision together with its messages.
// Otherwise it reads no event and writes nothing.
Review review_project(Database& database, const Config& config, const Project& project, Instant now,
                      bool being_polled);

// The parts of a review, for a caller that holds the write transaction itself.
Snapshot judge_project(Database& database, const Config& config, const Project& project,
                       Instant now, Review& review, bool being_polled = false);
// Stores a recommendation if the advice differs from the last, or has an `event`. Returns the
// newest.
RecommendationId record_advice(Database& database, const Project& project, const Snapshot& snapshot,
                               std::string_view event, Instant now);
// Stores that the episode in `before` is over, and drops the calls that have not gone out.
void record_ending(Database& database, ProjectId project, const Memory& before,
                   std::string_view ending, Instant now);

}  // namespace regroup
