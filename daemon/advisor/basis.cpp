#include "daemon/advisor/basis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

// One gap may at most triple the count by a fitted β: beyond that the fit is the less likely party.
constexpr double most_fitted_growth = 3;
constexpr double most_configured_growth = 1e6;

policy::Gaps choose_gaps(const ReleaseProcess& process, Basis& basis) {
  const std::optional<estimator::ReleaseFit>& fit = basis.release_fit;
  const auto choose = [&](std::string type, bool fitted, std::string reason) {
    basis.process = std::move(type);
    basis.process_fitted = fitted;
    basis.process_reason = std::move(reason);
  };
  if (!process.from_history()) {
    choose(process.type, false, "the configuration fixes it");
    return process.gaps;
  }
  const std::string level = fmt::format("{:g}%", 100 * process.significance);
  const std::string too_short =
      fmt::format("testing needs {} gaps over {} periods", estimator::least_gaps_to_test,
                  estimator::least_periods_to_test);
  if (fit && process.type == "empirical") {
    choose("empirical", true, "the configuration asks for the observed gaps");
  } else if (fit && fit->tests && fit->tests->reject(process.significance)) {
    const char* test =
        fit->tests->dispersion.p_value < process.significance ? "dispersion" : "chi-square";
    choose("empirical", true,
           fmt::format("the {} test rejects Poisson at {}, so the observed gaps are used", test,
                       level));
  } else if (fit && fit->tests) {
    choose("poisson", true, "no test rejects Poisson at " + level);
  } else if (process.gaps) {
    choose("pert", false, "the three estimates stand in, since " + too_short);
    return process.gaps;
  } else if (fit && fit->gaps.size() >= 2) {
    choose("poisson", true, "assumed for now, since " + too_short);
  } else {
    choose("unknown", false, "there are too few releases, and no estimates under release_process");
    return nullptr;
  }
  return basis.process == "poisson" ? policy::poisson_gaps(fit->mean)
                                    : policy::empirical_gaps(fit->gaps);
}

bool grows_beyond(const policy::Model& model, double limit) {
  const double beta = model.growth.beta;
  return beta > 0 &&
         std::any_of(model.phases.begin(), model.phases.end(), [&](const policy::Phase& phase) {
           return !(1 + beta * (phase.gaps->mean() + beta * phase.gaps->growth_area(beta)) < limit);
         });
}

}  // namespace

Basis fit_growth(const Project& project, const estimator::Timeline& timeline,
                 std::optional<int> modules) {
  Basis basis{.model = {project.team_size, modules, project.costs}};
  if (project.growth) {
    basis.model.growth = *project.growth;
    return basis;
  }
  basis.fault_fit = estimator::fit_faults(timeline);
  if (basis.fault_fit) {
    basis.model.growth = {basis.fault_fit->per_hour.value, basis.fault_fit->beta.value};
  } else {
    basis.missing = fmt::format(
        "it has seen {} of the {} faults that a fit needs; wait, import older history, or set "
        "fault_growth: {{per_week: N}}",
        timeline.faults.size(), estimator::least_faults_to_fit);
  }
  return basis;
}

void fit_process(const Project& project, const estimator::Timeline& timeline, Basis& basis) {
  basis.release_fit = estimator::fit_releases(timeline);
  const policy::Gaps usual = choose_gaps(project.process, basis);
  if (!usual) return;
  policy::Model& model = basis.model;
  model.phases = {{usual}};
  for (auto [phase, stretch] : project.process.phases) {
    if (!phase.gaps) phase.gaps = usual;
    if (stretch != 1) phase.gaps = policy::scaled_gaps(phase.gaps, stretch);
    model.phases.push_back(phase);
  }
  if (!project.growth && grows_beyond(model, most_fitted_growth)) {
    while (grows_beyond(model, most_fitted_growth)) model.growth.beta *= 0.98;
    basis.notes.emplace_back(
        "The fitted compounding is too fast for gaps this long, and was lowered.");
  } else if (basis.process_fitted && grows_beyond(model, most_configured_growth)) {
    model.phases.clear();
    basis.notes.emplace_back(
        "The observed gaps are too long for the configured compounding, so releases are left out "
        "of the model.");
  }
}

}  // namespace regroup
