#include "daemon/web/project_charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "connectors/base/text.hpp"
#include "daemon/wording/tables.hpp"
#include "policy/time_grid.hpp"

namespace regroup {
namespace {

using enum Series::Shape;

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

// The sum of `moves` so far, from `from` to `to`.
std::vector<ChartPoint> running_total(std::map<Instant, double> moves, Instant from, Instant to) {
  moves.insert({{from, 0}, {to, 0}});
  std::vector<ChartPoint> points;
  for (double total = 0; const auto& [at, move] : moves) {
    total += move;
    if (at >= from) points.push_back(point_at(at, std::max(0.0, total)));
  }
  return points;
}

struct Moves {
  std::map<Instant, double> open;
  std::map<Instant, double> counted;
};

Moves moves_of(const History& history) {
  Moves moves;
  for (const Change& change : changes_of(history)) {
    if (change.kind == Change::Kind::release) continue;
    const History::Fault& fault = history.faults[change.index];
    const double move = change.kind == Change::Kind::closing ? -fault.weight : fault.weight;
    moves.open[change.at] += move;
    const Instant left = left_count_at(fault, history);
    if (fault.opened < history.start || change.at > left) continue;
    moves.counted[change.at] += move;
    if (left != Instant::max()) moves.counted[left + std::chrono::seconds{1}] -= move;
  }
  return moves;
}

Series replayed_thresholds(const Replay& replayed, Instant from, Instant to) {
  Series thresholds{"Threshold", dashed_steps};
  for (const Replay::Point& point : replayed.trace) {
    if (point.threshold && point.at >= from && point.at < to)
      thresholds.points.push_back(point_at(point.at, whole_threshold(*point.threshold)));
  }
  return thresholds;
}

// The line spans the whole time: the first threshold that is known also stands for the time before.
Series threshold_series(const Advice& advice, std::span<const Recommendation> recommendations,
                        const std::optional<Replay>& replayed, Instant from, Instant to) {
  Series series{"Threshold", dashed_steps};
  if (replayed)
    series = replayed_thresholds(
        *replayed, from, recommendations.empty() ? to : std::min(to, recommendations.front().at));
  for (const Recommendation& row : recommendations) {
    const bool keeps_that_of_its_call =
        row.progress && row.event != Step::Kind::coordinate && !row.ending;
    if (row.threshold && row.at >= from && row.at <= to && !keeps_that_of_its_call)
      series.points.push_back(point_at(row.at, whole_threshold(*row.threshold)));
  }
  if (const auto now = threshold_in_force(advice.state.call, advice.threshold_value()))
    series.points.push_back(point_at(to, whole_threshold(*now)));
  if (!series.points.empty())
    series.points.insert(series.points.begin(), point_at(from, series.points.front().y));
  return series;
}

double peak_of(const Series& series) {
  double peak = 0;
  for (const ChartPoint point : series.points) peak = std::max(peak, point.y);
  return peak;
}

}  // namespace

std::vector<Chart> history_charts(const Project& project, const History& history,
                                  const Advice& advice,
                                  std::span<const Recommendation> recommendations,
                                  const std::optional<Replay>& replayed) {
  if (history.faults.empty()) return {};
  const Instant from = *usable_history_start(history);
  Instant to = *advice.fitted_to;
  Series calls{"Call", ticks};
  for (const Recommendation& row : recommendations) {
    if (row.event == Step::Kind::coordinate) calls.points.push_back(point_at(row.at, 0));
    if (row.progress) to = std::max(to, row.at);
  }
  if (!history.calls.empty()) to = std::max(to, history.calls.back().to + std::chrono::seconds{1});
  const Instant start = std::max(from, history.start.value_or(from));
  const Moves moves = moves_of(history);
  const std::string by_weight = project.weights ? ", by weight" : "";
  Chart all = chart_over_time(project, "All open faults over time", "Open faults" + by_weight);
  const Series open{"All open, with the backlog", area, running_total(moves.open, from, to)};
  // The threshold applies from the start on. If nothing has been counted yet, it is drawn
  // throughout.
  const bool has_begun = to - start >= std::chrono::days{1};
  const Series threshold =
      threshold_series(advice, recommendations, replayed, has_begun ? start : from, to);
  const Series count{
      "Counted", steps,
      start <= to ? running_total(moves.counted, start, to) : std::vector<ChartPoint>{}};
  all.series = {open, count, threshold, calls};
  constexpr int dwarfing = 3;
  const bool is_dwarfed = to - from >= dwarfing * (to - start) ||
                          peak_of(open) >= dwarfing * std::max(peak_of(count), peak_of(threshold));
  if (!has_begun || !is_dwarfed) return {all};
  Chart alone = chart_over_time(project, "Counted faults against the threshold",
                                "Counted faults alone" + by_weight);
  alone.series = {count, threshold, calls};
  alone.height = all.height = 230;
  return {all, alone};
}

Chart plan_chart(const Advice& advice, const std::optional<Forecast>& forecast) {
  const policy::Model& model = advice.fit.model;
  if (!advice.threshold || !advice.threshold->plan ||
      advice.threshold->plan->last_release() != model.releases)
    return {};
  const Threshold& threshold = *advice.threshold;
  const int now = advice.position.release;
  const std::vector<Hours> path = policy::mean_path(model, advice.position);
  Series curve{"Threshold", dashed_steps};
  Series likely{"The next call, most likely", diamonds};
  for (int release = std::max(now, 1); release <= *model.releases; ++release) {
    const double plain = threshold.plan->threshold(release, path[release - now]);
    const double scale =
        release == model.releases || threshold.plain <= 0 ? 1 : threshold.value() / threshold.plain;
    curve.points.push_back({static_cast<double>(release), whole_threshold(plain * scale)});
    if (forecast && forecast->release == release) likely.points.push_back(curve.points.back());
  }
  // A plan's last thresholds can be many times the usual ones, and would flatten the rest.
  const double limit = std::max({3 * threshold.value(), 1.1 * advice.count.weight, 1.0});
  if (peak_of(curve) > limit)
    curve.name += fmt::format(" (off the scale, up to {})", whole(peak_of(curve)));
  return {
      .description = "The threshold at the releases to come",
      .x_label = "Release",
      .y_label = "Counted faults",
      .series = {curve, likely, {"Now", dots, {{static_cast<double>(now), advice.count.weight}}}},
      .y_limit = limit};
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
  Chart chart = chart_over_time(project, "Counted faults if the team had followed every call",
                                project.weights ? "Counted faults, by weight" : "Counted faults");
  Series count{"Counted faults, had the team followed the advice", steps};
  for (const Replay::Point& point : replayed.trace)
    count.points.push_back(point_at(point.at, point.weight));
  Series alerts{"Call", ticks};
  for (const Replay::Point& point : replayed.coordinations)
    alerts.points.push_back(point_at(point.at, 0));
  chart.series = {count, replayed_thresholds(replayed, replayed.from, Instant::max()), alerts};
  return chart;
}

}  // namespace regroup
