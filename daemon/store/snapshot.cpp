#include "daemon/store/snapshot.hpp"

#include "daemon/store/event_reader.hpp"
#include "daemon/store/files.hpp"

namespace regroup {

Snapshot load_snapshot(Database& database, const Config& config, const Project& project,
                       Instant now) {
  Snapshot snapshot{.stored = load_project(database, project)};
  snapshot.history = outline_history(project, snapshot.stored, config.poll_interval, now);
  for (const SourceState& source : snapshot.stored.sources) {
    snapshot.history.stale |= source.unfinished && !daemon_is_running(database.path());
  }
  fill_history(database, snapshot.stored, snapshot.history, project.weights);
  return snapshot;
}

Snapshot take_snapshot(Database& database, const Config& config, const Project& project,
                       Instant now, bool being_polled) {
  Snapshot snapshot = load_snapshot(database, config, project, now);
  snapshot.history.being_polled = being_polled;
  snapshot.advice = advise(project, snapshot.history, snapshot.stored.state, now);
  return snapshot;
}

}  // namespace regroup
