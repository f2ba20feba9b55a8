#include "daemon/cli/policy_answer.hpp"

#include <algorithm>

#include "connectors/base/json_fields.hpp"
#include "policy/chances.hpp"
#include "policy/fixed_schedule.hpp"
#include "policy/no_answer.hpp"
#include "policy/rolling.hpp"
#include "policy/time_grid.hpp"

namespace regroup {
namespace {

constexpr int most_times_listed = 24;

Json rolling_answer(const policy::Model& model, const policy::Position& position) {
  const policy::RollingPolicy rolling = policy::solve_rolling(model, position);
  Json answer{{"rolling", true},
              {"threshold", rolling.threshold},
              {"cost_per_release", rolling.cost_per_release},
              {"rare_release_factor",
               policy::rare_release_factor(model, position.release, rolling.threshold)}};
  for (std::size_t i = 0; model.phases.size() > 1 && i < model.phases.size(); ++i) {
    const policy::Phase& phase = model.phases[i];
    policy::Model alone = model;
    alone.phases = {{phase.gaps}};
    answer["phases"].push_back(
        {{"from_release", phase.from_release},
         {"from_hours", phase.from_time.count()},
         {"threshold", policy::solve_rolling(alone, {phase.from_release}).threshold}});
  }
  return answer;
}

Json thresholds_by_time(const policy::Model& model, const policy::Policy& plan) {
  const Hours end = plan.time_step * static_cast<double>(plan.times - 1);
  std::vector<Hours> times = plan.phase_starts;
  for (int step = 0; step <= most_times_listed; ++step)
    times.push_back(end * step / most_times_listed);
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  Json rows = Json::array();
  for (const Hours time : times) {
    std::vector<double> thresholds;
    for (int release = 1; release <= *model.releases; ++release)
      thresholds.push_back(plan.threshold(release, time));
    rows.push_back({{"elapsed_hours", time.count()}, {"thresholds", thresholds}});
  }
  return rows;
}

}  // namespace

Json policy_answer(const ProjectModel& project) {
  const policy::Model& model = project.model;
  if (model.phases.empty() && !model.releases) {
    return {{"rolling", true},
            {"threshold", policy::continuous_threshold(model, project.position.release)},
            {"cost_per_release", nullptr},
            {"rare_release_factor", 1}};
  }
  if (model.phases.empty()) {
    throw policy::NoAnswer(
        "the gaps between releases are not known (see \"regroup fit\"); poll or import some "
        "releases, or set release_process, such as {type: poisson, mean: 8h}");
  }
  if (!model.releases) return rolling_answer(model, project.position);

  const policy::Policy plan = policy::solve_policy(model);
  const policy::Chances chances = policy::coordination_chances(model, plan);
  const policy::FixedSchedule schedule = policy::best_fixed_schedule(model);
  const std::vector<Hours> path = policy::mean_path(model);
  std::vector<double> thresholds;
  for (int release = 1; release <= *model.releases; ++release)
    thresholds.push_back(plan.threshold(release, path[release]));
  Json answer{{"rolling", false},
              {"modules", *model.releases},
              {"expected_cost", plan.cost_going_on},
              {"expected_coordinations", chances.coordinations},
              {"saving", std::max(0.0, schedule.expected_cost - plan.cost_going_on)},
              {"estimated_error",
               {{"thresholds", plan.threshold_error}, {"expected_cost", plan.cost_error}}},
              {"fixed_schedule",
               {{"expected_cost", schedule.expected_cost}, {"releases", schedule.releases}}},
              {"thresholds", thresholds},
              {"coordination_probability", chances.of_coordinating}};
  if (plan.times > 1) answer["thresholds_by_time"] = thresholds_by_time(model, plan);
  return answer;
}

}  // namespace regroup
