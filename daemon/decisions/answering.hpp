#pragma once

#include <stdexcept>

#include "daemon/store/journal.hpp"
#include "daemon/store/snapshot.hpp"

namespace regroup {

// The answer does not fit the project's state. The message says why, and what would.
class AnswerRefused : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Answered {
  Snapshot after;
  int moved_to_backlog = 0;
  std::optional<Instant> until;  // For a snooze.
  RecommendationId recommendation{};
};

// Applies the team's answer to the project as `status` shows it, all or nothing.
Answered give_answer(Database& database, const Config& config, const Project& project,
                     Answer answer);

}  // namespace regroup
