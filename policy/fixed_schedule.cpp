// A shortest path over releases. A stretch since a coordination is dropped as soon as it costs more
// than coordinating afresh, since its faults can only become dearer.
#include "policy/fixed_schedule.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "policy/kernel.hpp"
#include "policy/time_grid.hpp"

namespace regroup::policy {
namespace {

// E B follows B ← q·B + a·p.
class SteadyGrowth {
 public:
  using Faults = double;

  explicit SteadyGrowth(const Model& model) : model_(model), growths_(phase_growths(model)) {}

  [[nodiscard]] static Faults none() { return 0; }
  [[nodiscard]] static double total(Faults faults) { return faults; }
  void begin_gap(int release) { gap_ = growths_[model_.phase_at(release, {})]; }

  // Returns the fault-hours of the gap.
  double grow(Faults& faults) const {
    const double fault_hours = gap_.p * faults + model_.growth.per_hour * gap_.s;
    faults = gap_.q * faults + model_.growth.per_hour * gap_.p;
    return fault_hours;
  }

 private:
  const Model& model_;
  std::vector<GapGrowth> growths_;
  GapGrowth gap_;
};

// Long gaps bring both more faults and a later phase, so E B is kept apart by elapsed time.
class TimedGrowth {
 public:
  using Faults = std::vector<double>;

  explicit TimedGrowth(const Model& model)
      : model_(model), grid_(model, {}, row_step(model)), growths_(phase_growths(model)) {
    for (std::size_t phase = 0; phase < growths_.size(); ++phase) laws_.push_back(law_of(phase));
    next_chances_ = none();
    next_chances_[0] = 1;
  }

  [[nodiscard]] Faults none() const { return Faults(grid_.rows()); }
  [[nodiscard]] static double total(const Faults& faults) {
    return std::accumulate(faults.begin(), faults.end(), 0.0);
  }

  void begin_gap(int release) {
    const Faults chances = std::exchange(next_chances_, none());
    arrivals_ = none();
    arrival_hours_ = 0;
    shares_.clear();
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      if (chances[row] < 1e-14) continue;
      for (const auto [phase, weight, weight_ahead] : grid_.shares(release, row)) {
        shares_.push_back({row, phase, weight});
        const double chance = weight * chances[row];
        add(laws_[phase].chance, 1, chance, row, next_chances_);
        add(laws_[phase].arrival, growths_[phase].p, chance * model_.growth.per_hour, row,
            arrivals_);
        arrival_hours_ += chance * model_.growth.per_hour * growths_[phase].s;
      }
    }
  }

  double grow(Faults& faults) const {
    const Faults before = std::exchange(faults, arrivals_);
    double fault_hours = arrival_hours_;
    for (const auto [row, phase, weight] : shares_) {
      add(laws_[phase].breeding, growths_[phase].q, weight * before[row], row, faults);
      fault_hours += weight * before[row] * growths_[phase].p;
    }
    return fault_hours;
  }

 private:
  // Running sums over the nodes, of each one's chance times 1, φ(T) and e^{βT}.
  struct Law {
    Faults chance{0};
    Faults arrival{0};
    Faults breeding{0};
  };
  struct RowShare {
    std::size_t row;
    std::size_t phase;
    double weight;
  };

  static double row_step(const Model& model) {
    double shortest = std::numeric_limits<double>::infinity();
    for (const Phase& phase : model.phases) shortest = std::min(shortest, phase.gaps->mean());
    const double most_rows = std::clamp(4e5 / *model.releases, 16.0, 2000.0);
    return std::max(shortest / 16, TimeGrid::span(model, {}) / most_rows);
  }

  [[nodiscard]] Law law_of(std::size_t phase) const {
    Kernel kernel(*model_.phases[phase].gaps, grid_.step());
    Law law;
    for (std::size_t k = 0; k < kernel.reach(grid_.rows()); ++k) {
      const double grown = phi(model_.growth.beta, static_cast<double>(k) * grid_.step());
      law.chance.push_back(law.chance.back() + kernel[k].node);
      law.arrival.push_back(law.arrival.back() + kernel[k].node * grown);
      law.breeding.push_back(law.chance.back() + model_.growth.beta * law.arrival.back());
      if (law.chance.back() > 1 - 1e-9) break;
    }
    return law;
  }

  // Spreads `amount` times `whole` over the rows from `row`; the last that it reaches takes the
  // rest.
  static void add(const Faults& sums, double whole, double amount, std::size_t row, Faults& to) {
    const std::size_t count = std::min(sums.size() - 1, to.size() - row);
    for (std::size_t k = 0; k < count; ++k) to[row + k] += amount * (sums[k + 1] - sums[k]);
    to[row + count - 1] += amount * (whole - sums[count]);
  }

  const Model& model_;
  TimeGrid grid_;
  std::vector<GapGrowth> growths_;
  std::vector<Law> laws_;
  std::vector<RowShare> shares_;
  Faults next_chances_;
  Faults arrivals_;
  double arrival_hours_ = 0;
};

template <typename Growth>
FixedSchedule shortest_path(const Model& model, Growth growth) {
  struct Stretch {
    int since;
    double cost;
    typename Growth::Faults faults;
  };
  const int last = *model.releases;
  std::vector<Stretch> stretches{{0, 0, growth.none()}};
  std::vector<int> previous(last + 1);
  const auto cheapest = [&](double per_fault) {
    std::pair best{std::numeric_limits<double>::infinity(), 0};
    for (const Stretch& s : stretches) {
      best = std::min(best, {s.cost + per_fault * growth.total(s.faults), s.since});
    }
    return best;
  };
  for (int release = 1; release <= last; ++release) {
    growth.begin_gap(release - 1);
    for (Stretch& s : stretches) s.cost += model.costs.carry_per_hour * growth.grow(s.faults);
    const double fix = model.fix_cost(release);
    const auto [fixed, since] = cheapest(fix);
    const double cost = fixed + model.coordination_cost(release);
    previous[release] = since;
    std::erase_if(stretches,
                  [&](const Stretch& s) { return s.cost + fix * growth.total(s.faults) >= cost; });
    stretches.push_back({release, cost, growth.none()});
  }
  const auto [cost, end] =
      model.costs.penalty ? cheapest(*model.costs.penalty) : std::pair{stretches.back().cost, last};
  FixedSchedule schedule{.expected_cost = cost};
  for (int release = end; release > 0; release = previous[release]) {
    schedule.releases.push_back(release);
  }
  std::reverse(schedule.releases.begin(), schedule.releases.end());
  return schedule;
}

}  // namespace

FixedSchedule best_fixed_schedule(const Model& model) {
  return TimeGrid::span(model, {}) > 0 ? shortest_path(model, TimedGrowth(model))
                                       : shortest_path(model, SteadyGrowth(model));
}

}  // namespace regroup::policy
