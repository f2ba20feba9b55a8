#include "policy/time_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "policy/kernel.hpp"

namespace regroup::policy {

double TimeGrid::span(const Model& model, const Position& from) {
  const double gaps = *model.releases - from.release;
  double last_change = 0;
  double reach = 0;
  for (const Phase& phase : model.phases) {
    last_change = std::max(last_change, (phase.from_time - from.elapsed).count());
    const double deviation = std::sqrt(2 * phase.gaps->growth_area(0) * gaps);
    reach = std::max(reach, gaps * phase.gaps->mean() + 8 * deviation);
  }
  return std::min(last_change, reach);
}

TimeGrid::TimeGrid(const Model& model, const Position& from, double step)
    : model_(&model), origin_(from.elapsed), step_(step), rows_(1) {
  const double hours = span(model, from);
  if (hours > 0) rows_ = static_cast<std::size_t>(hours / step) + 4;
  for (const Phase& phase : model.phases) {
    if (phase.from_time > origin_) changes_.push_back(phase.from_time);
  }
  std::sort(changes_.begin(), changes_.end());
}

std::vector<TimeGrid::Share> TimeGrid::shares(int release, std::size_t row) const {
  Hours from = std::max(origin_, time(row) - Hours{step_ / 2});
  const Hours to = time(row) + Hours{step_ / 2};
  const Hours width = to - from;
  std::vector<Share> found;
  const auto add_until = [&](Hours end) {
    const Hours ahead = std::max(Hours{0}, end - std::max(from, time(row)));
    found.push_back(
        {model_->phase_at(release, from), (end - from) / width, ahead / (to - time(row))});
    from = end;
  };
  for (const Hours change : changes_) {
    if (change > from && change < to) add_until(change);
  }
  add_until(to);
  return found;
}

bool TimeGrid::changes_near(std::size_t row) const {
  return std::any_of(changes_.begin(), changes_.end(), [&](Hours change) {
    return change > time(row) - Hours{step_ / 2} && change < time(row + 3);
  });
}

std::vector<TimeWindow> plausible_times(const Model& model, const Position& from, double step) {
  constexpr double negligible = 1e-5;
  const TimeGrid grid(model, from, step);
  const std::size_t end = grid.rows() - 1;
  std::vector<std::vector<double>> weights;
  for (const Phase& phase : model.phases) {
    Kernel kernel(*phase.gaps, step);
    std::vector<double>& nodes = weights.emplace_back(kernel.reach(end));
    for (std::size_t k = 0; k < nodes.size(); ++k) nodes[k] = kernel[k].node;
  }
  std::vector<TimeWindow> windows{{from.elapsed, from.elapsed}};
  std::vector<double> chance(end);  // Of each row but the last, which has the rest.
  std::vector<double> by_then(end);
  chance.at(0) = 1;
  for (int release = from.release; release < *model.releases; ++release) {
    if (windows.back().earliest >= grid.time(end)) {
      windows.push_back(windows.back());
      continue;
    }
    std::vector<double> next(end);
    for (std::size_t row = 0; row < end; ++row) {
      if (chance[row] < negligible * negligible) continue;
      const std::vector<double>& nodes = weights[model.phase_at(release, grid.time(row))];
      for (std::size_t k = 0; k < std::min(nodes.size(), end - row); ++k)
        next[row + k] += chance[row] * nodes[k];
    }
    chance = std::move(next);
    std::partial_sum(chance.begin(), chance.end(), by_then.begin());
    const auto row_at = [&](double share) -> std::size_t {
      return std::lower_bound(by_then.begin(), by_then.end(), share) - by_then.begin();
    };
    const std::size_t first = row_at(negligible);
    windows.push_back({grid.time(first == 0 || first == end ? first : first - 1),
                       grid.time(std::min(row_at(1 - negligible) + 1, end))});
  }
  return windows;
}

std::vector<Hours> mean_path(const Model& model, const Position& from) {
  std::vector<Hours> path{from.elapsed};
  for (int release = from.release; release < *model.releases; ++release) {
    path.push_back(path.back() +
                   Hours{model.phases[model.phase_at(release, path.back())].gaps->mean()});
  }
  return path;
}

}  // namespace regroup::policy
