#include "policy/backward_pass.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "policy/root.hpp"
#include "policy/saving_curve.hpp"

namespace regroup::policy {
namespace {

// A threshold whose age is this many times that of the one after it needs a second grid.
constexpr double leap = 8;

class ReleaseSolver {
 public:
  ReleaseSolver(const Model& model, std::size_t cells)
      : model_(model),
        growths_(phase_growths(model)),
        cells_(static_cast<double>(cells)),
        // Steps are the mean gap times a power of two: grids nest, and even gaps land on nodes.
        unit_(model.phases.front().gaps->mean()) {}

  BackwardPass solve(const Position& from) {
    const int last = *model_.releases;
    Policy policy{.first_release = std::max(from.release, 1)};
    policy.thresholds.resize(last - policy.first_release + 1);
    policy.thresholds.back() = model_.last_threshold();
    if (model_.costs.penalty) {
      decide(*model_.costs.penalty - model_.fix_cost(last), model_.coordination_cost(last));
    }

    double cost = 0;  // Z
    for (int release = last - 1; release >= from.release; --release) {
      const std::size_t phase = model_.phase_at(release, from.elapsed);
      const GapGrowth& gap = growths_[phase];
      expected_.average(saving_, kernel(phase, saving_.step));
      if (steep_)
        steep_->average(SavingCurve(steep_->curve()), kernel(phase, steep_->curve().step));
      cost += model_.coordination_cost(release + 1) + model_.new_fault_cost(release + 1, gap) +
              expected_at(0);
      if (release == from.release) {
        const double lost = expected_at(model_.growth.age_of(from.faults)) - expected_at(0);
        policy.cost_going_on = cost_going_on(model_, from, gap, cost, lost);
        policy.cost_coordinating = cost;
      }
      if (release > 0) {
        policy.thresholds[release - policy.first_release] =
            decide(model_.waiting_cost(release, gap), model_.coordination_cost(release));
      }
    }
    return {std::move(policy), expected_.work() + (steep_ ? steep_->work() : 0)};
  }

 private:
  Kernel& kernel(std::size_t phase, double step) {
    return kernels_.try_emplace({phase, step}, *model_.phases[phase].gaps, step).first->second;
  }

  [[nodiscard]] double expected_at(double age) const {
    return expected_.at(age) + (steep_ ? steep_->at(age) : 0);
  }

  // B at the first `count` nodes of the current grid.
  const std::vector<double>& node_faults(std::size_t count) {
    std::vector<double>& faults = faults_[level_];
    while (faults.size() < count) {
      faults.push_back(model_.growth.faults_at(static_cast<double>(faults.size()) * saving_.step));
    }
    return faults;
  }

  // Finds the threshold, the root of D = w·B − K + H(x) − H(0), and sets G to min(D, 0).
  double decide(double waiting_cost, double coordination_cost) {
    const double offset = coordination_cost + expected_at(0);
    const double age = coordination_cost == 0 ? 0 : threshold_age(waiting_cost, offset);
    const double threshold = model_.growth.faults_at(age);
    require_reachable(threshold);
    saving_.end = age;
    saving_.nodes.clear();
    if (age == 0) return 0;
    if (const double end = expected_.curve().end; !steep_ && end > 0 && age > leap * end) {
      steep_ = std::exchange(expected_, {});
    }
    const bool rejoins = steep_ && age < leap / 2 * steep_->curve().end;

    const double cells = age / saving_.step;
    if (cells < 0.75 * cells_ || cells > 2 * cells_) {
      level_ = std::ilogb(age / unit_ / (0.85 * cells_));
    }
    saving_.step = std::ldexp(unit_, level_);
    const auto count = static_cast<std::size_t>(std::ceil(age / saving_.step - 1e-7));
    if (saving_.step == expected_.curve().step && !rejoins) {
      saving_.nodes = expected_.curve().nodes;
      saving_.nodes.resize(count, 0);
    } else {
      for (std::size_t i = 0; i < count; ++i) {
        const double node = static_cast<double>(i) * saving_.step;
        saving_.nodes.push_back(rejoins ? expected_at(node) : expected_.at(node));
      }
    }
    if (rejoins) steep_.reset();
    const std::vector<double>& faults = node_faults(count);
    for (std::size_t i = 0; i < count; ++i) saving_.nodes[i] += waiting_cost * faults[i] - offset;
    return threshold;
  }

  double threshold_age(double waiting_cost, double offset) {
    const FaultGrowth& growth = model_.growth;
    const SavingCurve& curve = expected_.curve();
    const auto excess = [&](double age) {
      return waiting_cost * growth.faults_at(age) + expected_at(age) - offset;
    };
    if (steep_ && excess(steep_->curve().end) > 0)
      return rising_root(excess, 0, steep_->curve().end);
    if (waiting_cost * growth.faults_at(curve.end) <= offset) {
      require_reachable(offset / waiting_cost);
      return growth.age_of(offset / waiting_cost);  // H is zero there.
    }
    const std::vector<double>& faults = node_faults(curve.nodes.size());
    std::size_t below = curve.nodes.size() - 1;
    while (below > 0 && waiting_cost * faults[below] + curve.nodes[below] >= offset) --below;
    const double low = static_cast<double>(below) * curve.step;
    return rising_root(excess, low, std::min(low + curve.step, curve.end));
  }

  const Model& model_;
  std::vector<GapGrowth> growths_;
  double cells_;
  double unit_;
  int level_ = 0;
  SavingCurve saving_{.step = unit_};  // G
  ExpectedSaving expected_;            // H
  // A penalty makes G fall steeply at small ages, far below the threshold. Averaging is linear, so
  // that part of H keeps its own fine grid until a threshold comes near it.
  std::optional<ExpectedSaving> steep_;
  std::map<std::pair<std::size_t, double>, Kernel> kernels_;  // By phase and step.
  std::map<int, std::vector<double>> faults_;                 // By level.
};

}  // namespace

BackwardPass solve_by_release(const Model& model, const Position& from, std::size_t cells) {
  return ReleaseSolver(model, cells).solve(from);
}

}  // namespace regroup::policy
