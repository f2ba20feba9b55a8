#include "daemon/cli/model_source.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "connectors/base/errors.hpp"
#include "daemon/advisor/advisor.hpp"
#include "daemon/review/snapshot.hpp"
#include "daemon/store/files.hpp"

namespace regroup {

ProjectModel model_of(const Config& config, const Project& project, Instant now) {
  const bool follows_milestone =
      std::any_of(project.sources.begin(), project.sources.end(),
                  [](const Source& source) { return !source.milestone.empty(); });
  const bool moves_on =
      !project.modules && (project.costs.comprehension > 0 || project.costs.fix_growth > 0 ||
                           !project.process.phases.empty());
  Snapshot known{.history = {.modules = project.modules}};
  if (!project.growth || project.process.from_history() || follows_milestone || moves_on) {
    Database database = open_for_reading(config.database);
    const Transaction transaction(database, Transaction::Kind::read);
    known = load_snapshot(database, config, project, now);
  }
  const History& history = known.history;
  const estimator::Timeline timeline = timeline_of(project, history, known.stored.memory);
  Basis basis = fit_growth(project, timeline, history.modules);
  if (!basis.missing.empty())
    throw InputError(fmt::format("{} is still learning: {}", project.name, basis.missing));
  fit_process(project, timeline, basis);
  return {basis.model, position_of(project, history)};
}

}  // namespace regroup
