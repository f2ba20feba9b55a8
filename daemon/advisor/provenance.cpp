#include "daemon/advisor/provenance.hpp"

#include "connectors/base/json_fields.hpp"

namespace regroup {
namespace {

Json test_json(const estimator::ChiSquareTest& test) {
  return {
      {"statistic", test.statistic}, {"df", test.degrees_of_freedom}, {"p_value", test.p_value}};
}

Json interval_json(const estimator::Estimate& estimate, double scale) {
  return {{"low", estimate.low * scale}, {"high", estimate.high * scale}};
}

Json release_process_json(const Project& project, const Basis& basis) {
  const std::optional<estimator::ReleaseFit>& fit = basis.release_fit;
  Json json{{"type", basis.process},
            {"origin", basis.process_fitted ? "fitted" : "configured"},
            {"reason", basis.process_reason},
            {"mean_hours", nullptr},
            {"gaps", fit ? fit->gaps.size() : 0},
            {"significance", project.process.significance},
            {"chi_square", nullptr},
            {"dispersion", nullptr},
            {"classes", Json::array()}};
  if (basis.process_fitted)
    json["mean_hours"] = fit->mean.count();
  else if (project.process.gaps)
    json["mean_hours"] = project.process.gaps->mean();
  else
    json["origin"] = "unknown";
  if (!fit) return json;
  json.update({{"observed_mean_hours", fit->mean.count()},
               {"pauses", fit->pauses},
               {"pause_cap_hours", fit->pause_cap.count()}});
  if (!fit->tests) return json;
  json.update({{"period_hours", fit->period.count()},
               {"periods", fit->tests->periods},
               {"dispersion", test_json(fit->tests->dispersion)}});
  json["dispersion"]["variance_over_mean"] = fit->tests->variance_over_mean();
  if (fit->tests->chi_square) json["chi_square"] = test_json(*fit->tests->chi_square);
  for (const estimator::CountClass& row : fit->tests->classes) {
    json["classes"].push_back({{"least", row.least},
                               {"most", row.most},
                               {"observed", row.observed},
                               {"expected", row.expected}});
  }
  return json;
}

Json fault_growth_json(const Project& project, const Basis& basis) {
  if (!basis.missing.empty())
    return {{"origin", "unknown"},
            {"per_week", nullptr},
            {"beta_per_hour", nullptr},
            {"missing", basis.missing}};
  const double week = project.calendar.week().count();
  Json json{{"origin", basis.fault_fit ? "fitted" : "configured"},
            {"per_week", basis.model.growth.per_hour * week},
            {"beta_per_hour", basis.model.growth.beta}};
  if (const std::optional<estimator::FaultFit>& fit = basis.fault_fit) {
    const estimator::CompoundingFit& compounding = fit->compounding;
    json.update({{"per_week_interval", interval_json(fit->per_hour, week)},
                 {"faults", fit->faults},
                 {"weeks", fit->exposure.count() / week},
                 {"arrivals_per_week", fit->arrivals_per_hour * week},
                 {"lasting_share", fit->lasting_share},
                 {"compounding",
                  {{"per_week", compounding.per_hour.value * week},
                   {"per_week_interval", interval_json(compounding.per_hour, week)},
                   {"beta_per_hour", compounding.beta.value},
                   {"beta_interval", interval_json(compounding.beta, 1)},
                   {"cycles", compounding.cycles},
                   {"evidence", compounding.evidence},
                   {"weight", compounding.belief()}}}});
  }
  return json;
}

Json inputs_json(const Project& project, const Basis& basis, const Json& process,
                 const Json& growth) {
  Json inputs = Json::array();
  const auto add = [&](std::string_view name, const Json& value, const Json& origin,
                       const Json& events = nullptr) {
    inputs.push_back({{"name", name},
                      {"value", value},
                      {"origin", origin},
                      {"events", origin == "fitted" ? events : Json()}});
  };
  const auto add_cost = [&](const std::string& key, std::optional<double> value) {
    add("costs." + key, value, project.written_costs.contains(key) ? "configured" : "default");
  };
  const double week = project.calendar.week().count();
  add("team_size", project.team_size, "configured");
  add("modules", basis.model.releases, basis.model.releases ? "configured" : "default");
  add("calendar.hours_per_week", week,
      project.calendar.round_the_clock() ? "default" : "configured");
  add_cost("switch_hours", project.costs.switching);
  add_cost("fix_hours", project.costs.fix);
  add_cost("carry_hours_per_week", project.costs.carry_per_hour * week);
  add_cost("comprehension_hours", project.costs.comprehension);
  add_cost("fix_growth_hours", project.costs.fix_growth);
  add_cost("penalty_hours", project.costs.penalty);
  for (const std::string key : {"per_week", "beta_per_hour"}) {
    add("fault_growth." + key, growth.at(key), growth.at("origin"), growth.value("faults", 0));
  }
  for (const std::string key : {"type", "mean_hours"}) {
    add("release_process." + key, process.at(key), process.at("origin"),
        process.value("gaps", 0) + 1);
  }
  if (!project.process.phases.empty())
    add("release_process.phases", project.process.phases.size(), "configured");
  return inputs;
}

}  // namespace

Json provenance_of(const Project& project, const Advice& advice) {
  const Json process = release_process_json(project, advice.basis);
  const Json growth = fault_growth_json(project, advice.basis);
  return {{"fitted_to", advice.fitted_to},
          {"inputs", inputs_json(project, advice.basis, process, growth)},
          {"release_process", process},
          {"fault_growth", growth},
          {"notes", advice.basis.notes}};
}

}  // namespace regroup
