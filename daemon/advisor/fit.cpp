#include "daemon/advisor/fit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

// A fitted β may at most triple the count in one gap between releases. Faster growth more likely
// means a bad fit.
constexpr double most_fitted_growth = 3;
constexpr double most_configured_growth = 1e6;

policy::Gaps choose_gaps(const ReleaseProcess& process, Fit& fit) {
  const std::optional<estimator::ReleaseFit>& releases = fit.release_fit;
  const auto choose = [&](ProcessType type, bool fitted, std::string reason) {
    fit.process = type;
    fit.process_fitted = fitted;
    fit.process_reason = std::move(reason);
  };
  if (!process.from_history()) {
    choose(process.type, false, "the configuration fixes it");
    return process.gaps;
  }
  const std::string level = fmt::format("{:g}%", 100 * process.significance);
  const std::string too_short =
      fmt::format("testing needs {} gaps over {} periods", estimator::least_gaps_to_test,
                  estimator::least_periods_to_test);
  if (releases && process.type == ProcessType::empirical) {
    choose(ProcessType::empirical, true, "the configuration asks for the observed gaps");
  } else if (releases && releases->tests && releases->tests->reject(process.significance)) {
    const char* test =
        releases->tests->dispersion.p_value < process.significance ? "dispersion" : "chi-square";
    choose(ProcessType::empirical, true,
           fmt::format("the {} test rejects Poisson at {}, so the observed gaps are used", test,
                       level));
  } else if (releases && releases->tests) {
    choose(ProcessType::poisson, true, "no test rejects Poisson at " + level);
  } else if (process.gaps) {
    choose(ProcessType::pert, false, "the three estimates stand in, since " + too_short);
    return process.gaps;
  } else if (releases && releases->gaps.size() >= 2) {
    choose(ProcessType::poisson, true, "assumed for now, since " + too_short);
  } else {
    choose(ProcessType::unknown, false,
           "there are too few releases, and no estimates under release_process");
    return nullptr;
  }
  return fit.process == ProcessType::poisson ? policy::poisson_gaps(releases->mean)
                                             : policy::empirical_gaps(releases->gaps);
}

bool grows_beyond(const policy::Model& model, double limit) {
  const double beta = model.growth.beta;
  return beta > 0 &&
         std::any_of(model.phases.begin(), model.phases.end(), [&](const policy::Phase& phase) {
           return !(1 + beta * (phase.gaps->mean() + beta * phase.gaps->growth_area(beta)) < limit);
         });
}

}  // namespace

Fit fit_growth(const Project& project, const estimator::Timeline& timeline,
               std::optional<int> modules) {
  Fit fit{.model = {project.team_size, modules, project.costs}};
  if (project.growth) {
    fit.model.growth = *project.growth;
    return fit;
  }
  fit.fault_fit = estimator::fit_faults(timeline);
  if (fit.fault_fit) {
    fit.model.growth = {fit.fault_fit->per_hour.value, fit.fault_fit->beta.value};
  } else {
    fit.missing = fmt::format(
        "it has seen {} of the {} faults that a fit needs; wait, import older history, or set "
        "fault_growth: {{per_week: N}}",
        timeline.faults.size(), estimator::least_faults_to_fit);
  }
  return fit;
}

void fit_process(const Project& project, const estimator::Timeline& timeline, Fit& fit) {
  fit.release_fit = estimator::fit_releases(timeline);
  const policy::Gaps usual = choose_gaps(project.process, fit);
  if (!usual) return;
  policy::Model& model = fit.model;
  model.phases = {{usual}};
  for (auto [phase, stretch] : project.process.phases) {
    if (!phase.gaps) phase.gaps = usual;
    if (stretch != 1) phase.gaps = policy::scaled_gaps(phase.gaps, stretch);
    model.phases.push_back(phase);
  }
  if (!project.growth && grows_beyond(model, most_fitted_growth)) {
    while (grows_beyond(model, most_fitted_growth)) model.growth.beta *= 0.98;
    fit.notes.emplace_back(
        "The fitted compounding is too fast for gaps this long, and was lowered.");
  } else if (fit.process_fitted && grows_beyond(model, most_configured_growth)) {
    model.phases.clear();
    fit.notes.emplace_back(
        "The observed gaps are too long for the configured compounding, so releases are left out "
        "of the model.");
  }
}

}  // namespace regroup
