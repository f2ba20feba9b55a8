#include "tests/support/simulated_team.hpp"

#include <algorithm>
#include <cmath>

namespace regroup {

SimulatedTeam::SimulatedTeam(const Habits& team_habits, unsigned seed)
    : habits(team_habits), random_(seed), next_release_(release_gap()) {}

Instant SimulatedTeam::instant(double hours) {
  return std::chrono::sys_days{std::chrono::year{2018} / 1 / 1} +
         std::chrono::seconds{std::llround(hours * 3600)};
}

double SimulatedTeam::release_gap() {
  if (habits.releases_per_week == 0) return INFINITY;
  return std::gamma_distribution(habits.gap_shape,
                                 168 / habits.releases_per_week / habits.gap_shape)(random_);
}

int SimulatedTeam::open_faults() const {
  return static_cast<int>(std::count_if(closings_.begin() + first_open_, closings_.end(),
                                        [&](double at) { return at > hours_; }));
}

void SimulatedTeam::work(Hours time) {
  const double end = hours_ + time.count();
  history.revision = Revision{static_cast<std::int64_t>(history.revision) + 1};
  for (; next_release_ <= end; next_release_ += release_gap())
    history.releases.push_back({instant(next_release_), history.revision});
  while ((hours_ += draw(1 / (habits.faults_per_week / 168 +
                              (habits.beta > 0 ? habits.beta * open_faults() : 0)))) < end) {
    history.newest_event = EventId{std::ssize(history.faults) + 1};
    history.faults.push_back({history.newest_event, now(), std::nullopt, history.revision});
    closings_.push_back(
        std::bernoulli_distribution(habits.fixed_quickly)(random_) ? hours_ + draw(48) : INFINITY);
  }
  hours_ = end;
  for (std::size_t i = first_open_; i < closings_.size(); ++i) {
    if (closings_[i] <= end) history.faults[i].closed = instant(closings_[i]);
  }
  while (first_open_ < closings_.size() && closings_[first_open_] <= end) ++first_open_;
}

void SimulatedTeam::plan_to_fix(std::span<const EventId> faults, Hours delay, Hours time) {
  for (const EventId id : faults) {
    double& closing = closings_.at(static_cast<std::size_t>(id) - 1);
    closing = std::min(closing, hours_ + delay.count() +
                                    std::uniform_real_distribution(0.0, time.count())(random_));
  }
}

void SimulatedTeam::coordinate(Hours time) {
  for (std::size_t i = first_open_; i < closings_.size(); ++i) {
    closings_[i] =
        std::min(closings_[i], hours_ + std::uniform_real_distribution(0.0, time.count())(random_));
  }
  work(time);
}

}  // namespace regroup
