#pragma once

#include <optional>
#include <vector>

#include "connectors/channels/message.hpp"
#include "daemon/store/journal.hpp"
#include "daemon/store/snapshot.hpp"

namespace regroup {

struct Evaluation {
  std::vector<Message> messages;     // Now in the outbox.
  std::optional<std::string> error;  // Set if it failed for a reason of this project's own.
  bool error_is_new = false;
  std::optional<Instant> again_at;  // When to evaluate again, even if nothing changes.
};

// Evaluates the project if anything has changed, and stores the decision together with its
// messages. Otherwise it reads no event and writes nothing.
Evaluation evaluate_if_changed(Database& database, const Config& config, const Project& project,
                               Instant now, bool being_polled);

// The parts of an evaluation, for a caller that holds the write transaction itself.
Snapshot evaluate_project(Database& database, const Config& config, const Project& project,
                          Instant now, Evaluation& evaluation, bool being_polled = false);
// Stores a recommendation if the advice differs from the last, or has an `event`. Returns the
// newest.
RecommendationId record_advice(Database& database, const Project& project, const Snapshot& snapshot,
                               Step::Kind event, Instant now);
// Stores that the call in `before` is over, and drops its messages that have not gone out.
void record_ending(Database& database, const Project& project, const Snapshot& snapshot,
                   const AdvisorState& before, Ending ending, Instant now);

}  // namespace regroup
