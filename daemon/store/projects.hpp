#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/advisor/call_rules.hpp"
#include "daemon/store/database.hpp"
#include "daemon/store/sync_plan.hpp"
#include "daemon/store/wait.hpp"

namespace regroup {

enum class ProjectId : std::int64_t {};  // For both ids, zero means "not stored yet".
enum class SourceId : std::int64_t {};

// How polling a source has gone.
struct SourceState {
  SourceId id{};
  std::string name;
  Generation generation = Generation::first;
  std::optional<Instant> floor;
  bool synced = false;      // It has finished a sync with its present filters.
  bool unfinished = false;  // A poll has stored some of its pages.
  std::optional<int> scope;
  std::optional<Instant> last_good;
  std::optional<Instant> failing_since;
  std::string error;
  int failures = 0;
  bool reported_failing = false;
  Wait wait;
  std::optional<Instant> written_at;  // The last push, or when its file was last written.
  bool outdated = false;              // It fails only because its `max_age` has passed.
};

// Rows from a file, which may be joined to a source.
struct ImportedSet {
  SourceId id{};
  std::string source;
};

// The stored side of a configured project. Sources that were removed or repointed are left out.
struct StoredProject {
  ProjectId id{};
  std::optional<Instant> first_sync;
  Revision revision{};
  AdvisorState state;
  std::vector<SourceState> sources;  // One for each of the project's, in its order.
  std::vector<ImportedSet> imports;  // The joined ones first.
  std::string error;                 // Why the daemon's last evaluation failed, if it did.
};

[[nodiscard]] StoredProject load_project(Database& database, const Project& project);
// The same without the advisor's state, so that polling goes on even if that is damaged.
[[nodiscard]] StoredProject load_sources(Database& database, const Project& project);

[[nodiscard]] std::vector<std::string> projects_with_open_calls(Database& database);

// The functions below write, within the caller's transaction.

// Adds the project and its sources if they are new, and returns what load_sources does.
StoredProject register_project(Database& database, const Project& project);
// Gives the stored project its present name. Only the daemon does this: one that still runs under
// the former name would lose its project.
void take_over_former_name(Database& database, const Project& project);
// `joined` may be null.
[[nodiscard]] SourceId register_import(Database& database, ProjectId project, const Source* joined);
void require_new_sync(Database& database, SourceId source);
void note_unfinished_poll(Database& database, SourceId source);
void save_advisor_state(Database& database, ProjectId project, const AdvisorState& state);
void save_error(Database& database, const std::string& project, const std::string& error);
void save_scope(Database& database, SourceId source, int scope);
void note_sync_begun(Database& database, ProjectId project, SourceId source, Instant at,
                     Instant floor);
// A first sync that lies ahead was dated by a wrong clock, and nothing would count until then.
void note_clock(Database& database, ProjectId project, Instant now);
void note_good_poll(Database& database, SourceId source, Instant at, const Wait& wait);
void note_failed_poll(Database& database, SourceId source, Instant at, const std::string& error,
                      const Wait& wait);
// A poll that was complete, but is not to be trusted.
void note_doubtful_poll(Database& database, SourceId source, Instant at, const std::string& doubt);
void note_reported(Database& database, SourceId source, bool failing);

}  // namespace regroup
