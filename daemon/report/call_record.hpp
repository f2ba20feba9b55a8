#pragma once

#include <optional>
#include <vector>

#include "daemon/store/journal.hpp"

namespace regroup {

// One call from its opening to its ending, with the team's answers.
struct CallRecord {
  Instant opened;
  std::optional<Instant> ended;  // This and `outcome` are unset while the call is open.
  std::optional<Ending> outcome;
  std::optional<Progress> progress;
  std::vector<Answer> answers;
};

// Oldest first. A "done" that came without a call is left out.
[[nodiscard]] std::vector<CallRecord> load_call_records(Database& database,
                                                        const StoredProject& stored);

}  // namespace regroup
