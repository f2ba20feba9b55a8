#include "daemon/review/snapshot.hpp"

#include "daemon/store/event_reader.hpp"
#include "daemon/store/files.hpp"

namespace regroup {

Snapshot take_snapshot(Database& database, const Config& config, const Project& project,
                       Instant now, bool being_polled) {
  Snapshot snapshot{.stored = load_project(database, project)};
  snapshot.history = outline_history(project, snapshot.stored, config.poll_interval, now);
  snapshot.history.being_polled = being_polled;
  for (const SourceState& source : snapshot.stored.sources) {
    snapshot.history.stale |= source.unfinished && !daemon_is_running(database.path());
  }
  fill_history(database, snapshot.stored, snapshot.history);
  snapshot.advice = advise(project, snapshot.history, snapshot.stored.memory, now);
  return snapshot;
}

}  // namespace regroup
