#include "daemon/review/snapshot.hpp"

#include "daemon/store/event_reader.hpp"

namespace regroup {

Snapshot take_snapshot(Database& database, const Config& config, const Project& project,
                       Instant now) {
  Snapshot snapshot{.stored = load_project(database, project)};
  snapshot.history = outline_history(project, snapshot.stored, config.poll_interval, now);
  fill_history(database, snapshot.stored, snapshot.history);
  snapshot.advice = advise(project, snapshot.history, snapshot.stored.memory, now);
  return snapshot;
}

}  // namespace regroup
