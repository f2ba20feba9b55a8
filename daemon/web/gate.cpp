#include "daemon/web/gate.hpp"

#include <fmt/format.h>

#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/schedule.hpp"
#include "daemon/store/projects.hpp"
#include "daemon/wording/call_sentences.hpp"

namespace regroup {

Gate gate_of(Database& database, const Project& project, Instant now) {
  const std::optional<Call> call = load_project(database, project).state.call;
  if (!call) return {false, project.name + ": no call is open."};
  if (call->snoozed_until > now)
    return {false, fmt::format("{}: the call is snoozed until {}.", project.name,
                               project.local_date(*call->snoozed_until))};
  if (is_sprint_call(*call, project)) {
    if (const Instant shuts = half_way(project, *project.sprints, call->opened); now < shuts)
      return {false,
              fmt::format("{}: a call is open, and shuts this gate on {} unless it has ended.",
                          project.name, project.local_date(shuts))};
  }
  return {true, fmt::format("{}: the team is called to fix faults, with {}.", project.name,
                            progress_phrase(call->progress))};
}

}  // namespace regroup
