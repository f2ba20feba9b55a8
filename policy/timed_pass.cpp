// The dynamic program where gaps depend on elapsed time. A gap adds the same T to the age and to
// the time, so each expectation runs along a diagonal of the (time, age) grid.
#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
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
  TimedSolver(const Model& model, const Position& from, double step, std::size_t cells,
              std::span<const TimeWindow> windows)
      : model_(model),
        from_(from),
        windows_(windows),
        grid_(model, from, step),
        growths_(phase_growths(model)),
        most_cells_(4 * static_cast<double>(cells)),
        weights_(2 * model.phases.size()),
        savings_(grid_.rows()),
        tails_(model.phases.size()),
        choices_(grid_.rows()),
        costs_(grid_.rows()),
        shares_(grid_.rows()) {
    for (std::size_t row = 0; row < grid_.rows(); ++row)
      sharp_.push_back(grid_.changes_near(row) ? 0 : 1);
  }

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
      choose(*model_.costs.penalty - model_.fix_cost(last), last, choices_[0].emplace_back());
      settle({0, 0});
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

  // The rows that are solved for one release. The first and the last stand for those beyond.
  struct Band {
    std::size_t first = 0;
    std::size_t last = 0;

    [[nodiscard]] std::size_t nearest(std::size_t row) const {
      return std::clamp(row, first, last);
    }
  };

  // For exponential gaps: the sums of G and Z over the nodes from first_in_tail on, by row.
  struct Tails {
    int release = -1;
    std::vector<Curve> savings;
    Curve costs;
  };

  [[nodiscard]] Band band_of(int release) const {
    if (windows_.empty()) return {0, grid_.rows() - 1};
    const auto row_at = [&](Hours time) {
      return std::min(
          grid_.rows() - 1,
          static_cast<std::size_t>(std::lround((time - from_.elapsed).count() / grid_.step())));
    };
    const TimeWindow& window = windows_[release - from_.release];
    return {row_at(window.earliest), row_at(window.latest)};
  }

  void step_back(int release) {
    release_ = release;
    const Band band = band_of(release);
    const auto begins_next = [&](const Phase& phase) { return phase.from_release == release + 1; };
    if (std::any_of(model_.phases.begin(), model_.phases.end(), begins_next))
      shares_.assign(grid_.rows(), {});
    Curve costs(grid_.rows());
    double* thresholds =
        &policy_.thresholds[std::max(release - policy_.first_release, 0) * grid_.rows()];
    for (std::size_t row = band.first; row <= band.last; ++row) {
      std::vector<TimeGrid::Share>& shares = shares_[row];
      if (shares.empty()) shares = grid_.shares(release, row);
      choices_[row].resize(shares.size());
      for (std::size_t i = 0; i < shares.size(); ++i) {
        const auto [phase, weight, weight_ahead] = shares[i];
        const GapGrowth& gap = growths_[phase];
        Choice& choice = choices_[row][i];
        average_saving(phase, row, choice.expected);
        const double cost = average_cost(phase, row) + model_.coordination_cost(release + 1) +
                            model_.new_fault_cost(release + 1, gap) + curve_at(choice.expected, 0);
        costs[row] += weight * cost;
        const bool at_node = phase == model_.phase_at(release, grid_.time(row));
        if (release == from_.release && row == 0 && at_node)
          record_costs(gap, choice.expected, cost);
        if (release == 0) return;
        choose(model_.waiting_cost(release, gap), release, choice);
        choice.weight = weight;
        choice.weight_ahead = weight_ahead;
        if (at_node) thresholds[row] = model_.growth.faults_at(choice.age);
      }
    }
    std::fill(thresholds, thresholds + band.first, thresholds[band.first]);
    std::fill(thresholds + band.last, thresholds + grid_.rows(), double{thresholds[band.last]});
    costs_ = std::move(costs);
    settle(band);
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
    auto& [reach, curve] = weights_[2 * phase + sharp_[row]];
    if (reach < count) {
      reach = 2 * std::max(count, grid_.rows());
      curve = node_weights(*model_.phases[phase].gaps, grid_.step(), reach, sharp_[row] == 1);
    }
    return curve;
  }

  [[nodiscard]] bool has_tail(std::size_t phase, const Curve& weight) const {
    return weight.size() > first_in_tail && model_.phases[phase].gaps->memoryless();
  }

  double average_cost(std::size_t phase, std::size_t row) {
    const Curve& weight = weights(phase, row, grid_.rows());
    const double latest = costs_[band_.last];
    if (row >= band_.last) return latest;
    std::size_t count = std::min(weight.size(), band_.last - row);
    double sum = latest;
    if (has_tail(phase, weight)) {
      count = first_in_tail;
      sum += weight[first_in_tail] * tails(phase).costs[row];
    }
    for (std::size_t k = 0; k < count; ++k)
      sum += weight[k] * (costs_[band_.nearest(row + k)] - latest);
    work_ += 3 * static_cast<double>(count);
    return sum;
  }

  // The weights of exponential gaps fall geometrically from first_in_tail on, so the sums over
  // those nodes follow from each other along the diagonal.
  const Tails& tails(std::size_t phase) {
    Tails& sums = tails_[phase];
    if (std::exchange(sums.release, release_) == release_) return sums;
    const double ratio = std::exp(-grid_.step() / model_.phases[phase].gaps->mean());
    const std::size_t first = std::min(band_of(release_).first, band_.last);
    sums.savings.resize(grid_.rows());
    sums.costs.resize(grid_.rows());
    sums.costs[band_.last] = 0;
    for (std::size_t row = band_.last + 1; row-- > first;) {
      const std::size_t source = band_.nearest(row + first_in_tail);
      const Curve& saving = savings_[source];
      Curve& sum = sums.savings[row];
      sum.assign(longest_ + 1, 0);
      if (saving.size() > first_in_tail)
        std::copy(saving.begin() + first_in_tail, saving.end(), sum.begin());
      if (row == band_.last) {
        for (std::size_t i = longest_; i-- > 0;) sum[i] += ratio * sum[i + 1];
        continue;
      }
      const Curve& later = sums.savings[row + 1];
      for (std::size_t i = 0; i < longest_; ++i) sum[i] += ratio * later[i + 1];
      sums.costs[row] = costs_[source] - costs_[band_.last] + ratio * sums.costs[row + 1];
    }
    work_ += 3 * static_cast<double>((band_.last + 1 - first) * longest_);
    return sums;
  }

  void average_saving(std::size_t phase, std::size_t row, Curve& sum) {
    const Curve& weight = weights(phase, row, longest_ * stride_ + 1);
    sum.assign(longest_, 0);
    std::size_t nodes = std::min(weight.size(), longest_ * stride_);
    if (stride_ == 1 && nodes > first_in_tail && has_tail(phase, weight)) {
      nodes = first_in_tail;
      const Curve& tail = tails(phase).savings[std::min(row, band_.last)];
      const double share = weight[first_in_tail];
      for (std::size_t i = 0; i < longest_; ++i) sum[i] = share * tail[i];
    }
    for (std::size_t k = 0; k < nodes; ++k) {
      const Curve& saving = k == 0 && savings_ahead_.contains(row)
                                ? savings_ahead_[row]
                                : savings_[band_.nearest(row + k)];
      const auto add = [&](std::size_t shift, double share) {
        if (shift >= saving.size() || share == 0) return;
        for (std::size_t i = 0; i < saving.size() - shift; ++i) sum[i] += share * saving[i + shift];
        work_ += static_cast<double>(saving.size() - shift) + 10;
      };
      if (stride_ == 1) {
        add(k, weight[k]);
        continue;
      }
      const double beyond = static_cast<double>(k % stride_) / static_cast<double>(stride_);
      add(k / stride_, weight[k] * (1 - beyond));
      add(k / stride_ + 1, weight[k] * beyond);
    }
  }

  // Completes a choice that has its H.
  void choose(double waiting_cost, int release, Choice& choice) const {
    const Curve& expected = choice.expected;
    const double offset = model_.coordination_cost(release) + curve_at(expected, 0);
    require_reachable(offset / waiting_cost);
    choice.waiting_cost = waiting_cost;
    choice.offset = offset;
    const auto at_node = [&](std::size_t i) {
      return waiting_cost * faults_[i] + (i < expected.size() ? expected[i] : 0) - offset;
    };
    std::size_t above = expected.size();
    if (above == 0 || at_node(above) <= 0) {  // H is zero there.
      choice.age = model_.growth.age_of(offset / waiting_cost);
      return;
    }
    while (above > 1 && at_node(above - 1) > 0) --above;
    const auto below = static_cast<double>(above - 1);
    // A straight line through the cell serves the thresholds that are not asked for exactly.
    if (!windows_.empty() && release > std::max(from_.release, 1)) {
      const double share = at_node(above - 1) / (at_node(above - 1) - at_node(above));
      choice.age = (below + std::clamp(share, 0.0, 1.0)) * age_step();
      return;
    }
    const auto excess = [&](double age) {
      return waiting_cost * model_.growth.faults_at(age) + curve_at(expected, age / age_step()) -
             offset;
    };
    choice.age = rising_root(excess, below * age_step(), (below + 1) * age_step());
  }

  // Sets G to min(D, 0). Where thresholds lie far out, the ages are spaced wider than the times.
  void settle(Band band) {
    band_ = band;
    double oldest = 0;
    for (std::size_t row = band.first; row <= band.last; ++row) {
      for (const Choice& choice : choices_[row]) oldest = std::max(oldest, choice.age);
    }
    const double old_step = age_step();
    for (stride_ = 1; oldest / age_step() > most_cells_;) stride_ *= 2;
    const double scale = age_step() / old_step;
    longest_ = static_cast<std::size_t>(std::ceil(oldest / age_step()));
    if (scale != 1) faults_.clear();
    while (faults_.size() <= longest_)
      faults_.push_back(model_.growth.faults_at(static_cast<double>(faults_.size()) * age_step()));
    const auto blend = [&](Curve& saving, std::size_t row, double Choice::*weight) {
      saving.clear();
      for (const Choice& choice : choices_[row]) {
        const auto count = static_cast<std::size_t>(std::ceil(choice.age / age_step()));
        saving.resize(std::max(saving.size(), count));
        const double share = choice.*weight;
        const double each = choice.waiting_cost;
        const double offset = choice.offset;
        const std::size_t on_nodes = scale == 1 ? std::min(count, choice.expected.size()) : 0;
        for (std::size_t i = 0; i < on_nodes; ++i)
          saving[i] += share * (each * faults_[i] + choice.expected[i] - offset);
        for (std::size_t i = on_nodes; i < count; ++i) {
          saving[i] += share * (each * faults_[i] +
                                curve_at(choice.expected, static_cast<double>(i) * scale) - offset);
        }
        work_ += 5 * static_cast<double>(count) + 1000;
      }
    };
    savings_ahead_.clear();
    for (std::size_t row = band.first; row <= band.last; ++row) {
      blend(savings_[row], row, &Choice::weight);
      if (choices_[row].size() > 1) blend(savings_ahead_[row], row, &Choice::weight_ahead);
    }
  }

  const Model& model_;
  Position from_;
  std::span<const TimeWindow> windows_;
  TimeGrid grid_;
  std::vector<GapGrowth> growths_;
  double most_cells_;
  std::vector<std::pair<std::size_t, Curve>> weights_;  // By phase, with their reach.
  std::vector<Curve> savings_;                          // G, by row.
  // For a row that straddles a change of phase: G as the gaps that begin there see it.
  std::map<std::size_t, Curve> savings_ahead_;
  std::vector<Tails> tails_;                          // By phase.
  std::vector<std::vector<Choice>> choices_;          // By row, and by phase within it.
  Curve costs_;                                       // Z, by row.
  std::vector<std::vector<TimeGrid::Share>> shares_;  // By row, until a phase begins at a release.
  std::vector<std::size_t> sharp_;  // By row: 1 where no change of phase is near, or else 0.
  Curve faults_;                    // B, at the ages of savings_ and one more.
  Band band_;                       // Of savings_ and costs_.
  int release_ = 0;                 // The one that is being solved.
  std::size_t stride_ = 1;          // Time steps to an age step.
  std::size_t longest_ = 0;         // Of savings_.
  Policy policy_;
  double work_ = 0;
};

}  // namespace

BackwardPass solve_by_time(const Model& model, const Position& from, double step, std::size_t cells,
                           std::span<const TimeWindow> windows) {
  return TimedSolver(model, from, step, cells, windows).solve();
}

}  // namespace regroup::policy
