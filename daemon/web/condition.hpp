#pragma once

#include <optional>
#include <vector>

#include "connectors/base/json.hpp"
#include "daemon/advisor/advisor.hpp"
#include "daemon/store/projects.hpp"

namespace regroup {

// What a page's badges say of a project. The more it needs a person, the earlier it stands here.
enum class Condition {
  broken,
  due,
  failing,
  standing_backlog,
  no_source,
  stale,
  coordinating,
  snoozed,
  at_threshold,
  syncing,
  old_data,
  learning,
  building,
};

// The most pressing first. Never empty. `state` and `advisor` are those that the page shows.
[[nodiscard]] std::vector<Condition> conditions_of(const StoredProject& stored,
                                                   const History& outline, State state,
                                                   const AdvisorState& advisor, bool data_is_old,
                                                   Instant now);
// The "tone" of the first condition, and the "badges" for badges.html.
[[nodiscard]] Json condition_view(const std::vector<Condition>& conditions);

}  // namespace regroup
