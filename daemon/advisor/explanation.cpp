#include "daemon/advisor/explanation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "connectors/base/text.hpp"
#include "daemon/advisor/adjustment.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "policy/no_answer.hpp"

namespace regroup {
namespace {

constexpr int most_releases_to_solve_again = 250;
constexpr std::size_t most_faults_recorded = 200;

using Variation = std::function<void(policy::Model&)>;

// The threshold after applying `vary`. A long plan's threshold is scaled by the change in the
// rolling threshold.
std::optional<double> varied_threshold(const Project& project, const Advice& advice,
                                       const Variation& vary) {
  const Threshold& threshold = *advice.threshold;
  policy::Model model = advice.fit.model;
  vary(model);
  const auto for_sprints = [&](double value) {
    return value - sprint_allowance(project, model.growth, value);
  };
  try {
    if (threshold.rule == Threshold::Rule::last_release) {
      policy::validate(model);
      return model.last_threshold();
    }
    if (!threshold.plan ||
        (threshold.plan->times == 1 &&
         *model.releases - advice.position.release <= most_releases_to_solve_again)) {
      return for_sprints(find_threshold(model, advice.position, project.any_time).value() *
                         threshold.adjustment);
    }
    const double before =
        find_rolling_threshold(advice.fit.model, advice.position, project.any_time).value();
    const double after = find_rolling_threshold(model, advice.position, project.any_time).value();
    return before > 0
               ? for_sprints((threshold.value() + threshold.sprint_allowance) * after / before)
               : 0;
  } catch (const policy::NoAnswer&) {
    return std::nullopt;
  }
}

// From the 90% intervals of the fitted fault growth; configured values carry no doubt.
Interval threshold_range(const Project& project, const Advice& advice) {
  double low = advice.threshold->value();
  double high = low;
  if (const auto& fit = advice.fit.fault_fit) {
    const double share_used =
        fit->beta.value > 0 ? advice.fit.model.growth.beta / fit->beta.value : 0;
    // The errors of the rate and of β are negatively correlated, so pair low with high.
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
  return {low, high};
}

std::vector<Sensitivity> price_sensitivity(const Project& project, const Advice& advice) {
  std::vector<Sensitivity> rows;
  for (const auto& [key, price] : {std::pair{"switch_hours", &policy::Costs::switching},
                                   {"carry_hours_per_week", &policy::Costs::carry_per_hour},
                                   {"fix_hours", &policy::Costs::fix}}) {
    if (project.costs.*price == 0) continue;
    const auto times = [&, member = price](double factor) {
      return varied_threshold(project, advice,
                              [&](policy::Model& model) { model.costs.*member *= factor; });
    };
    rows.push_back({key, times(0.5), times(2)});
  }
  return rows;
}

Prices prices_of(const Project& project, const Advice& advice) {
  const policy::Model& model = advice.fit.model;
  const int release = std::max(advice.position.release, 1);
  double hourly = model.hourly_waiting_cost(release);
  if (!model.phases.empty())
    hourly += model.costs.fix_growth /
              model.phases[model.phase_at(release, advice.position.elapsed)].gaps->mean();
  const double weekly = hourly * project.calendar.week().count();
  return {.stopping = model.coordination_cost(release),
          .fixing = model.fix_cost(release) * advice.faults(),
          .waiting_per_week = weekly * advice.count.weight,
          .fault_per_week = weekly};
}

}  // namespace

std::string why(const Project& project, const Advice& advice) {
  if (advice.state.call && advice.state.call->standing_backlog)
    return "These faults piled up before the first call, so no price is put on them.";
  const Prices prices = prices_of(project, advice);
  const double stopping = prices.stopping;
  const double fixing = prices.fixing;
  const std::string now =
      fmt::format("Fixing {} now costs about {} person-hours ({} to stop, {} to fix)",
                  advice.faults() == 1 ? "it" : "them", whole(stopping + fixing), whole(stopping),
                  whole(fixing));
  if (advice.state.call && !advice.state.call->final) {
    const double threshold = whole_threshold(advice.state.call->threshold);
    return fmt::format(
        "Why now: left open, {} about {} person-hours a week, and the stop itself costs {}, once. "
        "At {} (the threshold), waiting{} has become the dearer choice.",
        advice.faults() == 1 ? "it costs" : "they cost", whole(prices.waiting_per_week),
        whole(stopping),
        project.weights ? "a weight of " + whole(threshold)
                        : counted(std::llround(threshold), "fault"),
        is_sprint_call(*advice.state.call, project) ? " another sprint" : "");
  }
  if (!advice.state.call) {
    return fmt::format("{}; waiting adds about {} a week, and more with each new fault.", now,
                       whole(prices.waiting_per_week));
  }
  if (!project.costs.penalty)
    return now + "; the last planned release is out, so whatever stays open ships.";
  return fmt::format("{}; the last planned release is out, and shipping them would cost {}.", now,
                     whole(*project.costs.penalty * advice.count.weight));
}

double effort_days(const Project& project, const Advice& advice, int faults) {
  const policy::Model& model = advice.fit.model;
  const int release = std::max(advice.position.release, 1);
  const Hours day = project.calendar.round_the_clock() ? Hours{8} : project.calendar.day();
  return (model.coordination_cost(release) + model.fix_cost(release) * faults) / project.team_size /
         day.count();
}

double sprint_share(const Project& project, const Advice& advice, int faults) {
  const estimator::Calendar& calendar = project.calendar;
  const double days_a_week = calendar.round_the_clock() ? 5 : calendar.week() / calendar.day();
  return effort_days(project, advice, faults) / days_a_week /
         static_cast<double>(project.sprints->every.count());
}

Explanation explain(const Project& project, const Advice& advice, Instant now) {
  const std::optional<int> modules = advice.fit.model.releases;
  Explanation explanation{.modules = modules,
                          .rolling = !modules || advice.position.release >= *modules,
                          .backlog = advice.count.backlog,
                          .why = why(project, advice),
                          .costs = prices_of(project, advice),
                          .provenance = provenance_of(project, advice)};

  const auto recorded = std::span(advice.count.counted)
                            .first(std::min(advice.count.counted.size(), most_faults_recorded));
  explanation.counted.assign(recorded.begin(), recorded.end());
  const std::optional<Threshold>& threshold = advice.threshold;
  if (!threshold) {
    explanation.no_threshold = advice.no_threshold;
    return explanation;
  }
  explanation.threshold_rule = threshold->rule;
  explanation.plain_threshold = threshold->plain;
  explanation.rare_release_factor = threshold->factor;
  if (advice.fit.fault_fit) explanation.adjustment = threshold->causes;
  explanation.threshold_range = threshold_range(project, advice);
  explanation.sensitivity = price_sensitivity(project, advice);
  explanation.next_coordination = forecast(project, advice, now);
  if (project.sprints && threshold->rule != Threshold::Rule::last_release)
    explanation.sprint_allowance = threshold->sprint_allowance;
  Prices::UnderThreshold& costs = explanation.costs.under_threshold.emplace();
  costs.per_release = threshold->cost_per_release;
  if (const std::optional<policy::Policy>& plan = threshold->plan) {
    explanation.expected_remaining_cost = std::min(plan->cost_going_on, plan->cost_coordinating);
    costs.remaining_if_coordinating = plan->cost_coordinating;
    costs.remaining_if_going_on = plan->cost_going_on;
  }
  return explanation;
}

}  // namespace regroup
