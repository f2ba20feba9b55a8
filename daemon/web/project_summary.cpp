#include "daemon/web/project_summary.hpp"

#include "daemon/store/event_reader.hpp"

namespace regroup {

ProjectSummary summarise(Database& database, const Config& config, const Project& project,
                         Instant now) {
  ProjectSummary summary{&project};
  if (const std::optional<std::string> error = error_of([&] {
        summary.stored = load_project(database, project);
        summary.last = last_recommendation(database, summary.stored.id);
        summary.past_calls = load_past_calls(database, summary.stored.id);
      })) {
    summary.stored = load_sources(database, project);
    summary.stored.error = *error;
  }
  summary.outline = outline_history(project, summary.stored, config.poll_interval, now);
  return summary;
}

}  // namespace regroup
