#include "policy/time_grid.hpp"

#include <algorithm>
#include <cmath>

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

std::vector<Hours> mean_path(const Model& model, const Position& from) {
  std::vector<Hours> path{from.elapsed};
  for (int release = from.release; release < *model.releases; ++release) {
    path.push_back(path.back() +
                   Hours{model.phases[model.phase_at(release, path.back())].gaps->mean()});
  }
  return path;
}

}  // namespace regroup::policy
