#include "daemon/advisor/reasons.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/advisor/provenance.hpp"
#include "policy/no_answer.hpp"
#include "policy/outlook.hpp"

namespace regroup {
namespace {

constexpr int most_releases_to_solve_again = 250;
constexpr std::size_t most_faults_recorded = 200;

using Variation = std::function<void(policy::Model&)>;

// Where the threshold would be under `vary`. A long plan is scaled as the rolling threshold is.
std::optional<double> varied_threshold(const Project& project, const Advice& advice,
                                       const Variation& vary) {
  const Threshold& threshold = *advice.threshold;
  policy::Model model = advice.basis.model;
  vary(model);
  try {
    if (threshold.rule == Threshold::Rule::last_release) {
      policy::validate(model);
      return model.last_threshold();
    }
    if (!threshold.plan ||
        (threshold.plan->times == 1 &&
         *model.releases - advice.position.release <= most_releases_to_solve_again)) {
      return find_threshold(model, advice.position, project.any_time).value();
    }
    const double before =
        find_rolling_threshold(advice.basis.model, advice.position, project.any_time).value();
    const double after = find_rolling_threshold(model, advice.position, project.any_time).value();
    return before > 0 ? threshold.value() * after / before : 0;
  } catch (const policy::NoAnswer&) {
    return std::nullopt;
  }
}

// From the 90% intervals of the fitted fault growth; configured values carry no doubt.
Json threshold_range(const Project& project, const Advice& advice) {
  double low = advice.threshold->value();
  double high = low;
  if (const auto& fit = advice.basis.fault_fit) {
    const double share_used =
        fit->beta.value > 0 ? advice.basis.model.growth.beta / fit->beta.value : 0;
    // The two estimates err in opposite directions.
    for (const policy::FaultGrowth growth :
         {policy::FaultGrowth{fit->per_hour.low, share_used * fit->beta.high},
          {fit->per_hour.high, share_used * fit->beta.low}}) {
      const double end = varied_threshold(project, advice, [&](policy::Model& model) {
                           model.growth = growth;
                         }).value_or(low);
      low = std::min(low, end);
      high = std::max(high, end);
    }
  }
  return {{"low", low}, {"high", high}};
}

Json price_sensitivity(const Project& project, const Advice& advice) {
  Json rows = Json::array();
  for (const auto& [key, price] : {std::pair{"switch_hours", &policy::Costs::switching},
                                   {"carry_hours_per_week", &policy::Costs::carry_per_hour},
                                   {"fix_hours", &policy::Costs::fix}}) {
    if (project.costs.*price == 0) continue;
    const auto times = [&, member = price](double factor) {
      return varied_threshold(project, advice,
                              [&](policy::Model& model) { model.costs.*member *= factor; });
    };
    rows.push_back({{"key", key}, {"halved", times(0.5)}, {"doubled", times(2)}});
  }
  return rows;
}

Json outlook(const Project& project, const Advice& advice, Instant now) {
  const Threshold& threshold = *advice.threshold;
  if (advice.memory.episode || threshold.rule == Threshold::Rule::last_release) return nullptr;
  policy::Model model = advice.basis.model;
  if (!threshold.plan) model.releases.reset();
  const auto threshold_at = [&](int release, Hours elapsed) {
    return threshold.plan ? threshold.plan->threshold(release, elapsed) * threshold.factor
                          : threshold.value();
  };
  const auto next =
      policy::next_coordination(model, advice.position, threshold_at, project.any_time);
  if (!next || Hours{next->hours.late} > 2600 * project.calendar.week()) return nullptr;
  const auto date = [&](double hours) { return project.calendar.after(now, Hours{hours}); };
  const auto release = [&](double number) {
    return model.phases.empty() ? Json() : Json(static_cast<int>(number));
  };
  return {{"release", release(next->release.likely)},
          {"earliest_release", release(next->release.early)},
          {"latest_release", release(next->release.late)},
          {"at", date(next->hours.likely)},
          {"earliest", date(next->hours.early)},
          {"latest", date(next->hours.late)}};
}

struct Prices {
  double stopping;
  double fixing;
  double waiting_a_week;
};

Prices prices_of(const Project& project, const Advice& advice) {
  const policy::Model& model = advice.basis.model;
  const int release = std::max(advice.position.release, 1);
  double hourly = model.hourly_waiting_cost(release);
  if (!model.phases.empty())
    hourly += model.costs.fix_growth /
              model.phases[model.phase_at(release, advice.position.elapsed)].gaps->mean();
  return {model.coordination_cost(release), model.fix_cost(release) * advice.faults(),
          hourly * project.calendar.week().count() * advice.faults()};
}

std::string_view name_of(Threshold::Rule rule) {
  constexpr std::array<std::string_view, 4> names{"planned", "last_release", "rolling",
                                                  "continuous"};
  return names.at(static_cast<std::size_t>(rule));
}

}  // namespace

std::string why(const Project& project, const Advice& advice) {
  const auto [stopping, fixing, waiting] = prices_of(project, advice);
  const std::string now =
      fmt::format("Fixing {} now costs about {} person-hours ({} to stop, {} to fix)",
                  advice.faults() == 1 ? "it" : "them", rounded(stopping + fixing),
                  rounded(stopping), rounded(fixing));
  if (!advice.memory.episode || !advice.memory.episode->final) {
    return fmt::format("{}; waiting adds about {} a week, and more with each new fault.", now,
                       rounded(waiting));
  }
  if (!project.costs.penalty)
    return now + "; the last planned release is out, so whatever stays open ships.";
  return fmt::format("{}; the last planned release is out, and shipping them would cost {}.", now,
                     rounded(*project.costs.penalty * advice.faults()));
}

Json reasons_for(const Project& project, const Advice& advice, Instant now) {
  const std::optional<int> modules = advice.basis.model.releases;
  const Prices prices = prices_of(project, advice);
  Json reasons{{"modules", modules},
               {"rolling", !modules || advice.position.release >= *modules},
               {"backlog", advice.backlog},
               {"why", why(project, advice)},
               {"no_threshold", advice.threshold ? Json() : Json(advice.no_threshold)},
               {"threshold_rule", nullptr},
               {"plain_threshold", nullptr},
               {"rare_release_factor", nullptr},
               {"threshold_range", nullptr},
               {"sensitivity", Json::array()},
               {"next_coordination", nullptr},
               {"expected_remaining_cost", nullptr},
               {"costs",
                {{"stopping", prices.stopping},
                 {"fixing", prices.fixing},
                 {"waiting_per_week", prices.waiting_a_week}}}};
  if (const std::optional<Threshold>& threshold = advice.threshold) {
    reasons["threshold_rule"] = name_of(threshold->rule);
    reasons["plain_threshold"] = threshold->plain;
    reasons["rare_release_factor"] = threshold->factor;
    reasons["threshold_range"] = threshold_range(project, advice);
    reasons["sensitivity"] = price_sensitivity(project, advice);
    reasons["next_coordination"] = outlook(project, advice, now);
    reasons["costs"]["per_release"] = threshold->cost_per_release;
    if (const std::optional<policy::Policy>& plan = threshold->plan) {
      reasons["expected_remaining_cost"] = std::min(plan->cost_going_on, plan->cost_coordinating);
      reasons["costs"]["remaining_if_coordinating"] = plan->cost_coordinating;
      reasons["costs"]["remaining_if_going_on"] = plan->cost_going_on;
    }
  }
  reasons.update(provenance_of(project, advice));
  const std::size_t recorded = std::min(advice.counted.size(), most_faults_recorded);
  reasons["counted"] = std::vector(advice.counted.begin(),
                                   advice.counted.begin() + static_cast<std::ptrdiff_t>(recorded));
  return reasons;
}

}  // namespace regroup
