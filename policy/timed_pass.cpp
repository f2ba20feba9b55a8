// The dynamic program where gaps depend on elapsed time. A gap adds the same T to the age and to
// the time, so each expectation runs along a diagonal of the (time, age) grid.
#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "policy/backward_pass.hpp"
#include "policy/kernel.hpp"
#include "policy/root.hpp"
#include "policy/time_grid.hpp"

namespace regroup::policy {
namespace {

using Curve = std::vector<double>;  // At even ages from zero, and zero beyond its end.

constexpr std::size_t first_in_tail = 3;

// With `sharp`, they also give the gaps their right variance, which linear interpolation inflates.
Curve node_weights(const GapDistribution& gaps, double step, std::size_t count, bool sharp) {
  Kernel kernel(gaps, step);
  const std::size_t cells = kernel.reach(count + 1);
  Curve weights(cells + 3);
  for (std::size_t k = 0; k < cells; ++k) {
    weights[k] += kernel[k].node;
    if (!sharp) continue;
    for (const std::size_t centre : {std::max<std::size_t>(k, 1), k + 1}) {
      weights[centre - 1] -= kernel[k].bulge / 4;
      weights[centre] += kernel[k].bulge / 2;
      weights[centre + 1] -= kernel[k].bulge / 4;
    }
  }
  weights.resize(std::min(weights.size(), count));
  return weights;
}

double curve_at(const Curve& curve, double position) {
  if (position >= static_cast<double>(curve.size())) return 0;
  const auto node = [&](std::size_t i) { return i < curve.size() ? curve[i] : 0; };
  const auto centre = std::max<std::size_t>(1, std::lround(position));
  const double u = position - static_cast<double>(centre);
  const double before = node(centre - 1);
  const double after = node(centre + 1);
  return node(centre) + u * (after - before + u * (after - 2 * node(centre) + before)) / 2;
}

class TimedSolver {
 public:
  TimedSolver(const Model& model, const Position& from, double step, std::size_t cells)
      : model_(model),
        from_(from),
        grid_(model, from, step),
        growths_(phase_growths(model)),
        most_cells_(4 * static_cast<double>(cells)),
        weights_(2 * model.phases.size()),
        savings_(grid_.rows()),
        costs_(grid_.rows()) {}

  BackwardPass solve() {
    const int last = *model_.releases;
    policy_ = {.first_release = std::max(from_.release, 1),
               .times = grid_.rows(),
               .time_origin = from_.elapsed,
               .time_step = Hours{grid_.step()},
               .phase_starts = grid_.changes()};
    policy_.thresholds.assign(grid_.rows() * (last - policy_.first_release + 1),
                              model_.last_threshold());
    if (model_.costs.penalty) {
      const Choice choice = choose(*model_.costs.penalty - model_.fix_cost(last), last, {});
      settle(std::vector<std::vector<Choice>>(grid_.rows(), {choice}));
    }
    for (int release = last - 1; release >= from_.release; --release) step_back(release);
    return {std::move(policy_), work_};
  }

 private:
  // The best rule at one time, under one phase.
  struct Choice {
    Curve expected;  // H
    double waiting_cost = 0;
    double offset = 0;  // K + H(0)
    double age = 0;     // Of the threshold.
    double weight = 1;
    double weight_ahead = 1;
  };

  void step_back(int release) {
    std::vector<std::vector<Choice>> choices(grid_.rows());
    Curve costs(grid_.rows());
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      for (const auto [phase, weight, weight_ahead] : grid_.shares(release, row)) {
        const GapGrowth& gap = growths_[phase];
        Curve expected = average_saving(phase, row);
        const double cost = average_cost(phase, row) + model_.coordination_cost(release + 1) +
                            model_.new_fault_cost(release + 1, gap) + curve_at(expected, 0);
        costs[row] += weight * cost;
        const bool at_node = phase == model_.phase_at(release, grid_.time(row));
        if (release == from_.release && row == 0 && at_node) record_costs(gap, expected, cost);
        if (release == 0) return;
        Choice choice = choose(model_.waiting_cost(release, gap), release, std::move(expected));
        choice.weight = weight;
        choice.weight_ahead = weight_ahead;
        if (at_node) {
          policy_.thresholds[(release - policy_.first_release) * grid_.rows() + row] =
              model_.growth.faults_at(choice.age);
        }
        choices[row].push_back(std::move(choice));
      }
    }
    costs_ = std::move(costs);
    settle(choices);
  }

  void record_costs(const GapGrowth& gap, const Curve& expected, double cost) {
    const double lost =
        curve_at(expected, model_.growth.age_of(from_.faults) / age_step()) - curve_at(expected, 0);
    policy_.cost_going_on = cost_going_on(model_, from_, gap, cost, lost);
    policy_.cost_coordinating = cost;
  }

  [[nodiscard]] double age_step() const { return grid_.step() * static_cast<double>(stride_); }

  // The weights of at least the first `count` nodes, unless the gaps end sooner. Sharpening takes G
  // to be smooth where a gap begins, which it is not at a change of phase.
  const Curve& weights(std::size_t phase, std::size_t row, std::size_t count) {
    const bool sharp = !grid_.changes_near(row);
    auto& [reach, curve] = weights_[2 * phase + (sharp ? 1 : 0)];
    if (reach < count) {
      reach = 2 * std::max(count, grid_.rows());
      curve = node_weights(*model_.phases[phase].gaps, grid_.step(), reach, sharp);
    }
    return curve;
  }

  double average_cost(std::size_t phase, std::size_t row) {
    const Curve& weight = weights(phase, row, grid_.rows());
    const std::size_t count = std::min(weight.size(), grid_.rows() - row);
    double sum = costs_.back();
    for (std::size_t k = 0; k < count; ++k) sum += weight[k] * (costs_[row + k] - costs_.back());
    work_ += 3 * static_cast<double>(count);
    return sum;
  }

  // The weights of exponential gaps fall geometrically from first_in_tail on, so the sums over
  // those nodes follow from each other along the diagonal.
  const std::vector<Curve>& tails(std::size_t phase) {
    std::vector<Curve>& sums = tails_[phase];
    if (!sums.empty()) return sums;
    const double ratio = std::exp(-grid_.step() / model_.phases[phase].gaps->mean());
    const std::size_t last = grid_.rows() - 1;
    sums.assign(grid_.rows(), Curve(longest_));
    for (std::size_t row = last + 1; row-- > 0;) {
      const Curve& saving = savings_[std::min(row + first_in_tail, last)];
      const Curve& later = sums[std::min(row + 1, last)];
      for (std::size_t i = longest_ - first_in_tail; i-- > 0;) {
        sums[row][i] = (i + first_in_tail < saving.size() ? saving[i + first_in_tail] : 0) +
                       ratio * later[i + 1];
      }
    }
    work_ += 5 * static_cast<double>(grid_.rows() * longest_);
    return sums;
  }

  Curve average_saving(std::size_t phase, std::size_t row) {
    const Curve& weight = weights(phase, row, longest_ * stride_ + 1);
    Curve sum(longest_);
    std::size_t nodes = std::min(weight.size(), longest_ * stride_);
    if (stride_ == 1 && nodes > first_in_tail && model_.phases[phase].gaps->memoryless()) {
      nodes = first_in_tail;
      const Curve& tail = tails(phase)[row];
      for (std::size_t i = 0; i < longest_; ++i) sum[i] = weight[first_in_tail] * tail[i];
    }
    for (std::size_t k = 0; k < nodes; ++k) {
      const Curve& saving = k == 0 && savings_ahead_.contains(row)
                                ? savings_ahead_[row]
                                : savings_[std::min(row + k, grid_.rows() - 1)];
      const auto add = [&](std::size_t shift, double share) {
        if (shift >= saving.size() || share == 0) return;
        for (std::size_t i = 0; i < saving.size() - shift; ++i) sum[i] += share * saving[i + shift];
        work_ += static_cast<double>(saving.size() - shift) + 10;
      };
      const double beyond = static_cast<double>(k % stride_) / static_cast<double>(stride_);
      add(k / stride_, weight[k] * (1 - beyond));
      add(k / stride_ + 1, weight[k] * beyond);
    }
    return sum;
  }

  [[nodiscard]] Choice choose(double waiting_cost, int release, Curve expected) const {
    const double coordination_cost = model_.coordination_cost(release);
    const double offset = coordination_cost + curve_at(expected, 0);
    require_reachable(offset / waiting_cost);
    const auto excess = [&](double age) {
      return waiting_cost * model_.growth.faults_at(age) + curve_at(expected, age / age_step()) -
             offset;
    };
    const double age =
        rising_root(excess, 0, model_.growth.age_of(coordination_cost / waiting_cost));
    return {std::move(expected), waiting_cost, offset, age};
  }

  // Sets G to min(D, 0). Where thresholds lie far out, the ages are spaced wider than the times.
  void settle(const std::vector<std::vector<Choice>>& choices) {
    tails_.clear();
    double oldest = 0;
    for (const auto& row : choices) {
      for (const Choice& choice : row) oldest = std::max(oldest, choice.age);
    }
    const double old_step = age_step();
    for (stride_ = 1; oldest / age_step() > most_cells_;) stride_ *= 2;
    const double scale = age_step() / old_step;
    longest_ = static_cast<std::size_t>(std::ceil(oldest / age_step()));
    Curve faults(longest_);
    for (std::size_t i = 0; i < longest_; ++i) {
      faults[i] = model_.growth.faults_at(static_cast<double>(i) * age_step());
    }
    const auto blend = [&](Curve& saving, std::size_t row, double Choice::*weight) {
      saving.clear();
      for (const Choice& choice : choices[row]) {
        const auto count = static_cast<std::size_t>(std::ceil(choice.age / age_step()));
        saving.resize(std::max(saving.size(), count));
        for (std::size_t i = 0; i < count; ++i) {
          const double expected = scale == 1 && i < choice.expected.size()
                                      ? choice.expected[i]
                                      : curve_at(choice.expected, static_cast<double>(i) * scale);
          saving[i] +=
              choice.*weight * (choice.waiting_cost * faults[i] + expected - choice.offset);
        }
        work_ += 5 * static_cast<double>(count) + 2000;
      }
    };
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      blend(savings_[row], row, &Choice::weight);
      if (choices[row].size() > 1) blend(savings_ahead_[row], row, &Choice::weight_ahead);
    }
  }

  const Model& model_;
  Position from_;
  TimeGrid grid_;
  std::vector<GapGrowth> growths_;
  double most_cells_;
  std::vector<std::pair<std::size_t, Curve>> weights_;  // By phase, with their reach.
  std::vector<Curve> savings_;                          // G, by row.
  // For a row that straddles a change of phase: G as the gaps that begin there see it.
  std::map<std::size_t, Curve> savings_ahead_;
  std::map<std::size_t, std::vector<Curve>> tails_;  // By phase and row.
  Curve costs_;                                      // Z, by row.
  std::size_t stride_ = 1;                           // Time steps to an age step.
  std::size_t longest_ = 0;                          // Of savings_.
  Policy policy_;
  double work_ = 0;
};

}  // namespace

BackwardPass solve_by_time(const Model& model, const Position& from, double step,
                           std::size_t cells) {
  return TimedSolver(model, from, step, cells).solve();
}

}  // namespace regroup::policy
