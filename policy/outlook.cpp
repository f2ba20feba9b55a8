#include "policy/outlook.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace regroup::policy {
namespace {

constexpr std::size_t outlook_paths = 200;
constexpr int most_releases_ahead = 5000;
constexpr double out_of_sight = std::numeric_limits<double>::infinity();

struct Stop {
  double release = out_of_sight;
  double hours = out_of_sight;
};

// Faults come `pace` times as fast as expected.
Stop follow_path(const Model& model, const Position& from, const ThresholdAt& threshold,
                 bool any_time, double pace, Random& random) {
  const double start_age = model.growth.age_of(from.faults);
  const auto hours_to = [&](double faults) {
    return std::max(0.0, (model.growth.age_of(std::max(faults, 1.0)) - start_age) / pace);
  };
  double hours = 0;
  const int end = std::min(model.releases.value_or(std::numeric_limits<int>::max()),
                           from.release + most_releases_ahead);
  for (int release = from.release;; ++release) {
    const Hours elapsed = from.elapsed + Hours{hours};
    const double due = hours_to(threshold(std::max(release, 1), elapsed));
    if (release > from.release && due <= hours) return {static_cast<double>(release), hours};
    if (model.phases.empty()) return {static_cast<double>(release), due};
    if (release == end) return {};
    hours += model.phases[model.phase_at(release, elapsed)].gaps->sample(random);
    if (any_time && due <= hours) return {static_cast<double>(release), due};
  }
}

Spread spread_of(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const std::size_t seen = std::find(values.begin(), values.end(), out_of_sight) - values.begin();
  return {values[values.size() / 10], values[values.size() / 2],
          values[std::min(values.size() * 9 / 10, std::max<std::size_t>(seen, 1) - 1)]};
}

// `pace_of` is given each path's rank, between 0 and 1.
std::optional<NextCoordination> follow_paths(
    const Model& model, const Position& from, const ThresholdAt& threshold, bool any_time,
    const std::function<double(double rank, Random&)>& pace_of) {
  Random random(outlook_paths);  // Any fixed seed: the same question gets the same answer.
  std::vector<double> releases;
  std::vector<double> hours;
  for (std::size_t path = 0; path < outlook_paths; ++path) {
    const double pace = pace_of((static_cast<double>(path) + 0.5) / outlook_paths, random);
    const Stop stop = follow_path(model, from, threshold, any_time, pace, random);
    releases.push_back(stop.release);
    hours.push_back(stop.hours);
  }
  const NextCoordination next{spread_of(std::move(releases)), spread_of(std::move(hours))};
  return next.hours.likely == out_of_sight ? std::nullopt : std::optional(next);
}

}  // namespace

std::optional<NextCoordination> next_coordination(const Model& model, const Position& from,
                                                  const ThresholdAt& threshold, bool any_time) {
  const double needed =
      std::max(1.0, threshold(std::max(from.release, 1), from.elapsed) - from.faults);
  std::gamma_distribution<double> slowness(needed, 1 / needed);
  return follow_paths(model, from, threshold, any_time,
                      [&](double /*rank*/, Random& random) { return 1 / slowness(random); });
}

std::optional<NextCoordination> next_coordination(const Model& model, const Position& from,
                                                  const ThresholdAt& threshold, bool any_time,
                                                  const Climb& climb) {
  // A log-logistic pace, at even ranks: the odds are nine to one at either end of the range.
  const double exponent = std::log(climb.doubt) / std::log(9.0);
  return follow_paths(model, from, threshold, any_time, [&](double rank, Random& /*random*/) {
    return climb.likely * std::pow(rank / (1 - rank), exponent);
  });
}

}  // namespace regroup::policy
