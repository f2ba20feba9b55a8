#include "daemon/config/model_settings.hpp"

#include <fmt/format.h>

#include "daemon/config/calendar_settings.hpp"
#include "policy/no_answer.hpp"

namespace regroup {
namespace {

constexpr double largest_amount = 1e12;

void read_growth(const Settings& growth, Project& project) {
  if (!growth) return;
  const std::optional<double> per_week = growth["per_week"].number(0, largest_amount);
  const std::optional<double> scale = growth["scale"].number(0, 1e18);
  const std::optional<double> compounding = growth["compounding"].number(0, 1e3);
  growth.reject_unknown_keys();
  if (per_week.has_value() == scale.has_value() || (scale && !compounding)) {
    growth.fail(
        "needs either per_week, or scale and compounding; leave it out to fit it from history");
  }
  const double beta = compounding.value_or(0) * project.team_size;
  project.growth = {per_week ? *per_week / project.calendar.week().count() : *scale * beta, beta};
  if (project.growth->per_hour <= 0) {
    growth.fail(
        "lets no fault ever arrive, so there is no threshold; use values above 0, or per_week for "
        "faults that do not compound");
  }
}

void read_costs(const Settings& costs, Project& project) {
  const auto amount = [&](const std::string& key) {
    if (costs[key]) project.written_costs.insert(key);
    return costs[key].number(0, largest_amount);
  };
  const bool compounds = project.growth && project.growth->beta > 0;
  project.costs = {.switching = amount("switch_hours").value_or(4),
                   .comprehension = amount("comprehension_hours").value_or(0),
                   .fix = amount("fix_hours").value_or(4),
                   .fix_growth = amount("fix_growth_hours").value_or(0),
                   .carry_per_hour = amount("carry_hours_per_week").value_or(compounds ? 0 : 1) /
                                     project.calendar.week().count(),
                   .penalty = amount("penalty_hours")};
  const double last_fix =
      policy::Model{.costs = project.costs}.fix_cost(project.modules.value_or(1));
  if (project.costs.penalty && *project.costs.penalty <= last_fix) {
    costs["penalty_hours"].fail_value(
        fmt::format("is not above the cost of fixing a fault at the last release ({:g}), so "
                    "shipping every fault would always be cheapest; raise it or leave it out",
                    last_fix));
  }
}

policy::Gaps read_gaps(const Settings& process, ProcessType type, const DayLengths& lengths) {
  const auto hours = [&](std::string_view key) -> Hours {
    return *process.required(key, "8h").duration(lengths);
  };
  try {
    if (type == ProcessType::poisson) return policy::poisson_gaps(hours("mean"));
    if (type == ProcessType::gamma)
      return policy::gamma_gaps(hours("mean"), *process.required("shape", "2").number(0, 1e9));
    const Hours least = hours("min");
    const Hours most = hours("max");
    if (type == ProcessType::uniform) return policy::uniform_gaps(least, most);
    if (type == ProcessType::triangular)
      return policy::triangular_gaps(least, hours("likely"), most);
    return policy::pert_gaps(least, hours("likely"), most);
  } catch (const policy::NoAnswer& error) {
    process.fail(fmt::format("is impossible: {}", error.what()));
  }
}

PhaseSetting read_phase(const Settings& settings, const Project& project) {
  PhaseSetting setting{.stretch = settings["stretch"].number(1e-3, 1e3).value_or(1)};
  policy::Phase& phase = setting.phase;
  phase.from_release = settings["from_release"].integer(0, 1'000'000'000).value_or(0);
  phase.from_time = settings["from_time"].duration(project.day_lengths()).value_or(Seconds{0});
  if (const std::optional<Instant> date = read_time(settings["from"], project.zone)) {
    if (!project.start) settings["from"].fail("needs the project's start to count from; set start");
    if (settings["from_time"]) settings["from"].fail("and from_time say the same; keep one");
    phase.from_time = project.calendar.between(*project.start, *date);
  }
  if (const auto type =
          settings["type"].choice({"poisson", "gamma", "pert", "triangular", "uniform"})) {
    phase.gaps = read_gaps(settings, *named<ProcessType>(*type), project.day_lengths());
  }
  settings.reject_unknown_keys();
  if (!settings["from_release"] && !settings["from_time"] && !settings["from"]) {
    settings.fail("does not say when it begins; add from_release, from_time or from");
  }
  return setting;
}

void read_process(const Settings& settings, Project& project) {
  ReleaseProcess& process = project.process;
  process.type = *named<ProcessType>(
      settings["type"]
          .choice({"auto", "poisson", "gamma", "pert", "triangular", "uniform", "empirical"})
          .value_or("auto"));
  process.significance = settings["significance"].number(1e-9, 0.5).value_or(0.05);
  if (process.type == ProcessType::automatic && settings["mean"]) {
    settings["mean"].fail("belongs to a fixed process; add \"type: poisson\", or remove it");
  }
  const bool estimated = process.type == ProcessType::automatic &&
                         (settings["min"] || settings["likely"] || settings["max"]);
  if (estimated || !process.from_history())
    process.gaps = read_gaps(settings, process.type, project.day_lengths());
  for (const Settings& item : settings["phases"].items()) {
    const PhaseSetting next = read_phase(item, project);
    for (const PhaseSetting& earlier : process.phases) {
      if (next.phase.from_release <= earlier.phase.from_release &&
          next.phase.from_time <= earlier.phase.from_time) {
        item.fail("begins no later than a phase above it, and would hide it; list phases in order");
      }
    }
    process.phases.push_back(next);
  }
}

}  // namespace

void read_model(const Settings& settings, Project& project) {
  read_growth(settings["fault_growth"], project);
  read_costs(settings["costs"], project);
  read_process(settings["release_process"], project);
}

}  // namespace regroup
