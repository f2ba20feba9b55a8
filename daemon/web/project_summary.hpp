#pragma once

#include <optional>
#include <vector>

#include "daemon/config/config.hpp"
#include "daemon/store/journal.hpp"

namespace regroup {

// A project as the daemon last evaluated it. Nothing is computed again, so thousands are quick.
struct ProjectSummary {
  const Project* project = nullptr;
  StoredProject stored;  // Its `error` is also set if the project cannot be read.
  History outline;
  std::optional<Recommendation> last;
  std::vector<PastCall> past_calls;

  [[nodiscard]] State state() const { return last ? last->state : State::learning; }
};

// Call it within a transaction.
[[nodiscard]] ProjectSummary summarise(Database& database, const Config& config,
                                       const Project& project, Instant now);

}  // namespace regroup
