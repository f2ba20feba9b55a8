// The last release makes the thresholds before it swing, once in each cycle. Only chance damps that
// swing: if a cycle has N releases whose gaps have the relative variance v, it shrinks by
// exp(−2π²·v/N) in each cycle. So a team with many releases in a cycle feels the end from far away.
#include "policy/horizon.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "policy/rolling.hpp"
#include "policy/time_grid.hpp"

namespace regroup::policy {
namespace {

constexpr double e_foldings = 10;
constexpr double least_cycles = 20;
constexpr double least_releases = 250;
constexpr double cycles_that_hold = 3;  // For a forecast of the next call.
constexpr int cost_samples = 64;

struct Echo {
  double cycle = 1;  // Both in releases, for the worst of the phases.
  double reach = least_releases;
};

Echo echo_at(const Model& model, int release) {
  Echo worst;
  Model steady = model;
  for (const Phase& phase : model.phases) {
    steady.phases = {{phase.gaps}};
    const double mean = phase.gaps->mean();
    const double cycle = 1 + model.growth.age_of(solve_rolling(steady, {release}).threshold) / mean;
    const double variance = 2 * phase.gaps->growth_area(0) / (mean * mean) - 1;
    // With gaps this even, a cycle nearly always has the same number of them, and nothing fades.
    if (cycle * variance < 0.75) return {cycle, max_releases};
    const double cycles = e_foldings * cycle / (2 * std::numbers::pi * std::numbers::pi * variance);
    worst = {std::max(worst.cycle, cycle),
             std::max(worst.reach, cycle * std::max(cycles, least_cycles))};
  }
  return worst;
}

}  // namespace

std::optional<Horizon> find_horizon(const Model& model, const Position& from) {
  const double affordable = (*model.releases - from.release) / 2.0;
  // Cycles may lengthen with the costs, so the reach must hold at its own end too.
  for (double ahead = 0; std::max(ahead, least_releases) < affordable;) {
    const Echo echo = echo_at(model, from.release + static_cast<int>(ahead));
    const double needed = echo.reach + cycles_that_hold * echo.cycle;
    if (needed <= ahead)
      return Horizon{from.release + static_cast<int>(ahead),
                     from.release + static_cast<int>(ahead - echo.reach)};
    ahead = 1.1 * needed;
  }
  return std::nullopt;
}

double cost_beyond(const Model& model, const Position& from, int last_release) {
  const std::vector<Hours> path = mean_path(model, from);
  const double stride = static_cast<double>(*model.releases - last_release) / cost_samples;
  double cost = 0;
  for (int sample = 0; sample < cost_samples; ++sample) {
    const int release = last_release + static_cast<int>((sample + 0.5) * stride);
    cost += stride * solve_rolling(model, {release, path[release - from.release]}).cost_per_release;
  }
  return cost;
}

}  // namespace regroup::policy
