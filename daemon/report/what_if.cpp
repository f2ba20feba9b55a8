#include "daemon/report/what_if.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/errors.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/snapshot.hpp"
#include "policy/chances.hpp"
#include "policy/no_answer.hpp"
#include "policy/rolling.hpp"
#include "policy/time_grid.hpp"

namespace regroup {
namespace {

constexpr int most_times_listed = 24;

RollingAnswer rolling_answer(const policy::Model& model, const policy::Position& position) {
  const policy::RollingPolicy rolling = policy::solve_rolling(model, position);
  RollingAnswer answer{rolling.threshold, rolling.cost_per_release,
                       policy::rare_release_factor(model, position.release, rolling.threshold)};
  for (std::size_t i = 0; model.phases.size() > 1 && i < model.phases.size(); ++i) {
    const policy::Phase& phase = model.phases[i];
    policy::Model alone = model;
    alone.phases = {{phase.gaps}};
    answer.phases.push_back({phase.from_release, phase.from_time.count(),
                             policy::solve_rolling(alone, {phase.from_release}).threshold});
  }
  return answer;
}

std::vector<PlannedAnswer::AtTime> thresholds_by_time(const policy::Model& model,
                                                      const policy::Policy& plan) {
  const Hours end = plan.time_step * static_cast<double>(plan.times - 1);
  std::vector<Hours> times = plan.phase_starts;
  for (int step = 0; step <= most_times_listed; ++step)
    times.push_back(end * step / most_times_listed);
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  std::vector<PlannedAnswer::AtTime> rows;
  for (const Hours time : times) {
    std::vector<double> thresholds;
    for (int release = 1; release <= *model.releases; ++release)
      thresholds.push_back(plan.threshold(release, time));
    rows.push_back({time.count(), thresholds});
  }
  return rows;
}

}  // namespace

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
  const estimator::Timeline timeline = timeline_of(project, history, known.stored.state);
  Fit fit = fit_growth(project, timeline, history.modules);
  if (!fit.missing.empty())
    throw InputError(fmt::format("{} is still learning: {}", project.name, fit.missing));
  fit_process(project, timeline, fit);
  return {fit.model, position_of(project, history)};
}

PolicyAnswer policy_answer(const ProjectModel& project) {
  const policy::Model& model = project.model;
  if (model.phases.empty() && !model.releases) {
    return {.rolling = {{policy::continuous_threshold(model, project.position.release)}}};
  }
  if (model.phases.empty()) {
    throw policy::NoAnswer(
        "the gaps between releases are not known (see \"regroup fit\"); poll or import some "
        "releases, or set release_process, such as {type: poisson, mean: 8h}");
  }
  if (!model.releases) return {.rolling = rolling_answer(model, project.position)};

  const policy::Policy plan = policy::solve_policy(model);
  const policy::Chances chances = policy::coordination_chances(model, plan);
  const policy::FixedSchedule schedule = policy::best_fixed_schedule(model);
  const std::vector<Hours> path = policy::mean_path(model);
  std::vector<double> thresholds;
  for (int release = 1; release <= *model.releases; ++release)
    thresholds.push_back(plan.threshold(release, path[release]));
  PlannedAnswer answer{.expected_cost = plan.cost_going_on,
                       .expected_coordinations = chances.coordinations,
                       .saving = std::max(0.0, schedule.expected_cost - plan.cost_going_on),
                       .threshold_error = plan.threshold_error,
                       .cost_error = plan.cost_error,
                       .fixed_schedule = schedule,
                       .thresholds = thresholds,
                       .chances = chances.of_coordinating};
  if (plan.times > 1) answer.thresholds_by_time = thresholds_by_time(model, plan);
  return {.planned = answer};
}

}  // namespace regroup
