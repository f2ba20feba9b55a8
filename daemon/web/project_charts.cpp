#include "daemon/web/project_charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "connectors/base/text.hpp"
#include "daemon/wording/tables.hpp"
#include "policy/chances.hpp"
#include "policy/no_answer.hpp"
#include "policy/time_grid.hpp"

namespace regroup {
namespace {

using enum Series::Shape;

constexpr int most_releases_with_chances = 2000;

ChartPoint point_at(Instant at, double value) {
  return {static_cast<double>(unix_seconds(at)), value};
}

Chart chart_over_time(const Project& project, std::string description, std::string y_label) {
  return {.description = std::move(description),
          .x_label = "Date (" + project.calendar.rules().time_zone + ")",
          .y_label = std::move(y_label),
          .zone = project.zone};
}

// When the fault stopped being counted, whether it was open then or not.
Instant left_count_at(const History::Fault& fault, const History& history) {
  const auto fresh_start =
      std::find_if(history.calls.begin(), history.calls.end(), [&](const PastCall& call) {
        return (call.ending == Ending::done || call.ending == Ending::clear) &&
               call.to >= fault.opened;
      });
  return std::min(fault.backlogged.value_or(Instant::max()),
                  fresh_start == history.calls.end() ? Instant::max() : fresh_start->to);
}

// The count as it really was, with what each ending moved to the backlog.
void trace_count(const History& history, Instant from, Series& count, Series& releases,
                 Series& endings) {
  std::map<Instant, double> moves{{from, 0}};
  for (const Change& change : changes_of(history)) {
    if (change.kind == Change::Kind::release) {
      if (change.at >= from) releases.points.push_back(point_at(change.at, 0));
      continue;
    }
    const History::Fault& fault = history.faults[change.index];
    const Instant left = left_count_at(fault, history);
    if (fault.opened < from || change.at > left) continue;
    const double move = change.kind == Change::Kind::closing ? -fault.weight : fault.weight;
    moves[change.at] += move;
    if (left != Instant::max()) moves[left + std::chrono::seconds{1}] -= move;
  }
  double open = 0;
  for (const auto& [at, move] : moves)
    count.points.push_back(point_at(at, open = std::max(0.0, open + move)));
  for (const PastCall& call : history.calls) {
    if (call.to >= from) endings.points.push_back(point_at(call.to, 0));
  }
}

Series replayed_thresholds(const Replay& replayed, Instant from, Instant to) {
  Series thresholds{"Threshold", dashed_steps};
  for (const Replay::Point& point : replayed.trace) {
    if (point.threshold && point.at >= from && point.at < to)
      thresholds.points.push_back(point_at(point.at, *point.threshold));
  }
  return thresholds;
}

// Null for a rolling project, and for one whose last release is too far off to matter yet.
const policy::Policy* whole_plan(const Advice& advice) {
  const std::optional<policy::Policy>& plan = advice.threshold->plan;
  return plan && plan->last_release() == advice.fit.model.releases ? &*plan : nullptr;
}

// Without a whole plan, the chances come from a plan that keeps the current threshold throughout.
std::vector<double> chances_ahead(const Advice& advice, int last) {
  const Threshold& threshold = *advice.threshold;
  policy::Model model = advice.fit.model;
  policy::Policy plan{.first_release = std::max(advice.position.release, 1)};
  if (const policy::Policy* whole = whole_plan(advice)) {
    plan = *whole;
  } else {
    model.releases = last + 1;
    model.phases = {
        {model.phases[model.phase_at(advice.position.release, advice.position.elapsed)].gaps}};
    plan.thresholds.assign(last + 2 - plan.first_release, threshold.plain);
  }
  for (double& value : std::span(plan.thresholds).first(plan.thresholds.size() - plan.times))
    value *= threshold.factor * threshold.adjustment;
  policy::Position from = advice.position;
  if (advice.state.call) from.faults = 0;
  try {
    return policy::coordination_chances(model, plan, from).of_coordinating;
  } catch (const policy::NoAnswer&) {
    return {};
  }
}

}  // namespace

Chart count_chart(const Project& project, const History& history, const Advice& advice,
                  std::span<const Recommendation> recommendations,
                  const std::optional<Replay>& replayed, Instant now) {
  Chart chart = chart_over_time(project, "Counted faults against the threshold over time",
                                project.weights ? "Counted faults, by weight" : "Counted faults");
  if (!history.first_event()) return chart;
  const Instant from = std::min(now, history.start.value_or(*history.first_event()));
  const Instant end = std::max({from, *history.last_event(), project.sources.empty() ? from : now,
                                recommendations.empty() ? from : recommendations.back().at});
  Series count{"Counted faults", steps};
  Series releases{"Release", ticks};
  Series endings{"End of a call", diamonds};
  trace_count(history, from, count, releases, endings);
  count.points.push_back(point_at(end, advice.count.weight));

  Series thresholds =
      replayed_thresholds(replayed.value_or(Replay{}), from,
                          recommendations.empty() ? end : recommendations.front().at);
  Series alerts{"Alert", triangles};
  for (const Recommendation& row : recommendations) {
    if (row.at < from) continue;
    if (row.threshold) thresholds.points.push_back(point_at(row.at, *row.threshold));
    if (row.event == Step::Kind::coordinate)
      alerts.points.push_back(point_at(row.at, row.weight.value_or(row.faults)));
  }
  if (advice.threshold) {
    if (thresholds.points.empty())
      thresholds.points.push_back(point_at(from, advice.threshold->value()));
    thresholds.points.push_back(point_at(end, advice.threshold->value()));
  }
  chart.series = {count, thresholds, releases, alerts, endings};
  return chart;
}

Ahead charts_ahead(const Advice& advice, const std::optional<Forecast>& forecast) {
  const policy::Model& model = advice.fit.model;
  if (!advice.threshold || model.phases.empty() ||
      advice.threshold->rule == Threshold::Rule::last_release)
    return {};
  const Threshold& threshold = *advice.threshold;
  const policy::Policy* plan = whole_plan(advice);
  const int now = advice.position.release;
  const double releases_in_a_cycle =
      model.growth.age_of(threshold.value()) / model.phases.front().gaps->mean();
  const double reach =
      std::max(1.5 * releases_in_a_cycle,
               1.3 * (forecast.value_or(Forecast{}).latest_release.value_or(now) - now));
  const int last =
      plan != nullptr
          ? *model.releases
          : now + static_cast<int>(std::clamp<double>(reach, 5, most_releases_with_chances));

  Series curve{"Threshold", dashed};
  const std::vector<Hours> path =
      plan != nullptr ? policy::mean_path(model, advice.position) : std::vector<Hours>{};
  for (int release = std::max(now, 1); release <= last; ++release) {
    const double plain =
        plan != nullptr ? plan->threshold(release, path[release - now]) : threshold.plain;
    curve.points.push_back(
        {static_cast<double>(release), release == model.releases && plan != nullptr
                                           ? plain
                                           : plain * threshold.factor * threshold.adjustment});
  }
  // Cap the axis: a plan's last thresholds, or a neglected count, can be many times the usual
  // values.
  const double limit = std::max(3 * threshold.value(), 1.0);
  const double peak =
      std::max_element(curve.points.begin(), curve.points.end(), [](ChartPoint a, ChartPoint b) {
        return a.y < b.y;
      })->y;
  if (peak > limit) curve.name += fmt::format(" (off the scale, up to {})", threshold_figure(peak));
  const Series here{advice.count.weight > limit
                        ? fmt::format("Now (off the scale, at {})", whole(advice.count.weight))
                        : "Now",
                    dots,
                    {{static_cast<double>(now), advice.count.weight}}};
  Series growth{advice.state.call ? "Expected count after coordinating" : "Expected count", line};
  double age = advice.state.call ? 0 : model.growth.age_of(advice.count.weight);
  for (int release = now; release <= last; ++release) {
    if (release > now + 1 && model.growth.faults_at(age) > 1.3 * threshold.value()) break;
    growth.points.push_back({static_cast<double>(release), model.growth.faults_at(age)});
    age += model.phases[model.phase_at(release, advice.position.elapsed)].gaps->mean();
  }
  Ahead ahead{
      {"The threshold at the releases to come", "Release", "Open faults", {curve, growth, here}}};
  ahead.thresholds.y_limit = limit;
  if (last - now > most_releases_with_chances) return ahead;

  Series chances{advice.state.call
                     ? "Chance of coordinating at that release, after this coordination"
                     : "Chance of coordinating at that release",
                 bars};
  for (const double chance : chances_ahead(advice, last))
    chances.points.push_back(
        {static_cast<double>(now + 1 + std::ssize(chances.points)), 100 * chance});
  // Drop the last release, whose chance of 1 would flatten all other bars.
  if (chances.points.size() > 1) chances.points.pop_back();
  if (std::none_of(chances.points.begin(), chances.points.end(),
                   [](ChartPoint bar) { return bar.y >= 0.01; }))
    return ahead;
  ahead.chances = {.description = "The chance of coordinating at each release to come",
                   .x_label = "Release",
                   .y_label = "Chance (%)",
                   .series = {chances},
                   .height = 190};
  return ahead;
}

Chart release_fit_chart(const ReleaseAccount& process) {
  if (!process.tests) return {};
  Chart chart{
      .description = "Observed and expected releases in a period",
      .x_label = fmt::format("Releases in {} working hours", rounded(process.tests->period_hours)),
      .y_label = "Periods",
      .series = {{"Observed", bars}, {"Expected if Poisson", diamonds}},
      .height = 230};
  for (const estimator::CountClass& row : process.classes) {
    const auto place = static_cast<double>(chart.categories.size());
    chart.categories.push_back(class_label(row));
    chart.series[0].points.push_back({place, static_cast<double>(row.observed)});
    chart.series[1].points.push_back({place, row.expected});
  }
  return chart;
}

Chart fault_fit_chart(const Project& project, const History& history, const Advice& advice) {
  Chart chart =
      chart_over_time(project, "New faults and the fitted rate", "New faults (running total)");
  chart.height = 230;
  const std::optional<estimator::FaultFit>& fit = advice.fit.fault_fit;
  const auto faults =
      std::span(history.faults)
          .last(fit ? fit->faults : std::min<std::size_t>(history.faults.size(), 200));
  if (faults.empty()) return chart;
  Series observed{"Observed", steps};
  for (const History::Fault& fault : faults)
    observed.points.push_back(
        point_at(fault.opened, static_cast<double>(observed.points.size() + 1)));
  chart.series = {observed};
  if (fit) {
    chart.series.push_back(
        {fmt::format("Fitted: {} a week",
                     rounded(fit->arrivals_per_hour * project.calendar.week().count())),
         dashed,
         {point_at(faults.front().opened, 0), point_at(*advice.fitted_to, fit->faults)}});
  }
  return chart;
}

Chart replay_chart(const Project& project, const Replay& replayed) {
  Chart chart = chart_over_time(project, "Counted faults if the team had followed every alert",
                                project.weights ? "Counted faults, by weight" : "Counted faults");
  Series count{"Counted faults, had the team followed the advice", steps};
  for (const Replay::Point& point : replayed.trace)
    count.points.push_back(point_at(point.at, point.weight));
  Series alerts{"Alert", triangles};
  for (const Replay::Point& point : replayed.coordinations)
    alerts.points.push_back(point_at(point.at, point.weight));
  chart.series = {count, replayed_thresholds(replayed, replayed.from, Instant::max()), alerts};
  return chart;
}

}  // namespace regroup
