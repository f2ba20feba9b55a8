#include "daemon/advisor/provenance.hpp"

namespace regroup {
namespace {

Interval interval_of(const estimator::Estimate& estimate, double scale) {
  return {estimate.low * scale, estimate.high * scale};
}

ReleaseAccount release_account(const Project& project, const Fit& fit) {
  const std::optional<estimator::ReleaseFit>& releases = fit.release_fit;
  ReleaseAccount account{.type = fit.process,
                         .reason = fit.process_reason,
                         .significance = project.process.significance};
  if (fit.process_fitted || project.process.gaps) {
    account.origin = fit.process_fitted ? Origin::fitted : Origin::configured;
    account.mean_hours = fit.process_fitted ? releases->mean.count() : project.process.gaps->mean();
  }
  if (!releases) return account;
  account.gaps = static_cast<int>(releases->gaps.size());
  account.observed = {releases->mean.count(), releases->pauses, releases->pause_cap.count()};
  if (const std::optional<estimator::PoissonTests>& tests = releases->tests) {
    account.tests = {releases->period.count(), tests->periods};
    account.dispersion = {tests->dispersion, tests->variance_over_mean()};
    if (tests->chi_square) account.chi_square = {*tests->chi_square, std::nullopt};
    account.classes = tests->classes;
  }
  return account;
}

GrowthAccount growth_account(const Project& project, const Fit& fit) {
  if (!fit.missing.empty()) return {.missing = fit.missing};
  const double week = project.calendar.week().count();
  GrowthAccount account{fit.fault_fit ? Origin::fitted : Origin::configured,
                        fit.model.growth.per_hour * week, fit.model.growth.beta};
  if (const std::optional<estimator::FaultFit>& faults = fit.fault_fit) {
    const estimator::CompoundingFit& compounding = faults->compounding;
    account.fitted = {
        .per_week_interval = interval_of(faults->per_hour, week),
        .faults = faults->faults,
        .weeks = faults->exposure.count() / week,
        .arrivals_per_week = faults->arrivals_per_hour * week,
        .lasting_share = faults->lasting_share,
        .compounding = {compounding.per_hour.value * week, interval_of(compounding.per_hour, week),
                        compounding.beta.value, interval_of(compounding.beta, 1),
                        compounding.cycles, compounding.evidence, compounding.belief()}};
    if (project.weights) account.fitted->mean_weight = faults->mean_weight;
  }
  return account;
}

std::vector<Input> inputs_of(const Project& project, const Fit& fit, const ReleaseAccount& process,
                             const GrowthAccount& growth) {
  std::vector<Input> inputs;
  const auto add = [&](std::string name, std::optional<Input::Value> value, Origin origin,
                       int events = 0) {
    inputs.push_back({std::move(name), std::move(value), origin,
                      origin == Origin::fitted ? std::optional(events) : std::nullopt});
  };
  const auto given = [](bool written) { return written ? Origin::configured : Origin::by_default; };
  const auto add_cost = [&](const std::string& key, std::optional<double> value) {
    add("costs." + key, value, given(project.written_costs.contains(key)));
  };
  const double week = project.calendar.week().count();
  add("team_size", project.team_size, Origin::configured);
  add("modules", fit.model.releases, given(fit.model.releases.has_value()));
  add("calendar.hours_per_week", week, given(!project.calendar.round_the_clock()));
  add_cost("switch_hours", project.costs.switching);
  add_cost("fix_hours", project.costs.fix);
  add_cost("carry_hours_per_week", project.costs.carry_per_hour * week);
  add_cost("comprehension_hours", project.costs.comprehension);
  add_cost("fix_growth_hours", project.costs.fix_growth);
  add_cost("penalty_hours", project.costs.penalty);
  const int faults = growth.fitted ? growth.fitted->faults : 0;
  add("fault_growth.per_week", growth.per_week, growth.origin, faults);
  add("fault_growth.beta_per_hour", growth.beta_per_hour, growth.origin, faults);
  add("release_process.type", std::string(name_of(process.type)), process.origin, process.gaps + 1);
  add("release_process.mean_hours", process.mean_hours, process.origin, process.gaps + 1);
  if (!project.process.phases.empty())
    add("release_process.phases", std::ssize(project.process.phases), Origin::configured);
  return inputs;
}

}  // namespace

Provenance provenance_of(const Project& project, const Advice& advice) {
  const ReleaseAccount process = release_account(project, advice.fit);
  const GrowthAccount growth = growth_account(project, advice.fit);
  return {advice.fitted_to, inputs_of(project, advice.fit, process, growth), process, growth,
          advice.fit.notes};
}

}  // namespace regroup
