#include "policy/chances.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "policy/kernel.hpp"
#include "policy/time_grid.hpp"

namespace regroup::policy {
namespace {

constexpr double negligible_chance = 1e-12;

// The chances of the ages at one elapsed time. A node stands for the ages within half a step.
struct AgeRow {
  std::size_t first = 0;
  std::vector<double> mass;
  double total = 0;
  double cut = 0;  // The threshold that this row has passed, in steps from the first box's edge.
};

class ForwardPass {
 public:
  ForwardPass(const Model& model, const Policy& policy, const Position& from, double step)
      : model_(model), policy_(policy), grid_(model, from, step), rows_(grid_.rows()) {
    for (const Phase& phase : model.phases) kernels_.emplace_back(*phase.gaps, step);
    const std::vector<GapGrowth> growths = phase_growths(model);
    const double position = model.growth.age_of(from.faults) / step;
    const double beyond = position - std::floor(position);
    rows_[0] = {static_cast<std::size_t>(position), {1 - beyond, beyond}, 1, position + 3};
    for (int release = from.release; release < *model.releases; ++release) {
      if (release + 1 == *model.releases) expect_last_faults(release, growths);
      advance(release);
    }
  }

  [[nodiscard]] const Chances& chances() const { return chances_; }
  [[nodiscard]] double work() const { return work_; }

 private:
  void expect_last_faults(int release, const std::vector<GapGrowth>& growths) {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const GapGrowth& gap = growths[model_.phase_at(release, grid_.time(row))];
      for (std::size_t i = 0; i < rows_[row].mass.size(); ++i) {
        const double age = static_cast<double>(rows_[row].first + i) * grid_.step();
        chances_.faults_at_last += rows_[row].mass[i] * (gap.q * model_.growth.faults_at(age) +
                                                         gap.p * model_.growth.per_hour);
      }
    }
  }

  void advance(int release) {
    std::vector<AgeRow> next(rows_.size());
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (rows_[row].total == 0) continue;
      for (const auto [phase, weight, weight_ahead] : grid_.shares(release, row)) {
        spread(row, kernels_[phase], weight, release + 1, next);
      }
    }
    double chance = 0;
    for (AgeRow& row : next) chance += coordinate(row);
    chances_.of_coordinating.push_back(std::clamp(chance, 0.0, 1.0));
    chances_.coordinations += chances_.of_coordinating.back();
    rows_ = std::move(next);
  }

  AgeRow& target(std::vector<AgeRow>& next, std::size_t row, int release) {
    row = std::min(row, next.size() - 1);
    if (next[row].total == 0) {
      const double age = model_.growth.age_of(policy_.threshold(release, grid_.time(row)));
      next[row].cut = age == 0 ? 0 : age / grid_.step() + 0.5;
    }
    return next[row];
  }

  // Adds one gap to a row. What would land beyond a threshold counts only toward the total.
  void spread(std::size_t row, Kernel& kernel, double weight, int release,
              std::vector<AgeRow>& next) {
    const AgeRow& from = rows_[row];
    double unspent = weight;
    for (std::size_t k = 0; kernel.reach(k + 1) > k && unspent > negligible_chance; ++k) {
      AgeRow& to = target(next, row + k, release);
      const std::size_t start = from.first + k;
      const double room = std::ceil(to.cut) - static_cast<double>(start);
      if (room <= 0 && row + k + 1 >= next.size()) break;
      const double share = weight * kernel[k].node;
      unspent -= share;
      to.total += share * from.total;
      if (room <= 0 || share == 0) continue;
      const auto count =
          static_cast<std::size_t>(std::min(room, static_cast<double>(from.mass.size())));
      if (to.mass.size() < start + count) to.mass.resize(start + count);
      for (std::size_t i = 0; i < count; ++i) to.mass[start + i] += share * from.mass[i];
      if (k == 0) spare_stayers(from, share, to);
      work_ += static_cast<double>(count) + 40;
    }
    target(next, next.size() - 1, release).total += std::max(unspent, 0.0) * from.total;
  }

  // What stays in the box that a threshold has cut lies in its lower part, and is not cut again.
  static void spare_stayers(const AgeRow& from, double share, AgeRow& to) {
    const double box = std::floor(to.cut);
    const auto node = static_cast<std::size_t>(box);
    if (box != std::floor(from.cut) || box == to.cut || node >= from.first + from.mass.size())
      return;
    to.mass[node] +=
        share * from.mass[node - from.first] * (1 / (std::max(from.cut, to.cut) - box) - 1);
  }

  // Moves what is beyond the threshold back to age zero, and returns its chance.
  static double coordinate(AgeRow& row) {
    if (row.total < negligible_chance) {
      row = {};
      return 0;
    }
    const double box = std::floor(row.cut);
    if (box < static_cast<double>(row.mass.size())) row.mass.back() *= row.cut - box;
    const double moved = row.total - std::accumulate(row.mass.begin(), row.mass.end(), 0.0);
    row.mass.resize(std::max<std::size_t>(row.mass.size(), 1));
    row.mass[0] += moved;
    const auto matters = [](double mass) { return mass > negligible_chance / 1000; };
    while (row.mass.size() > 1 && !matters(row.mass.back())) row.mass.pop_back();
    const auto first = std::find_if(row.mass.begin(), row.mass.end() - 1, matters);
    row.first = first - row.mass.begin();
    row.mass.erase(row.mass.begin(), first);
    return moved;
  }

  const Model& model_;
  const Policy& policy_;
  TimeGrid grid_;
  std::vector<Kernel> kernels_;
  std::vector<AgeRow> rows_;
  Chances chances_;
  double work_ = 0;
};

// With gaps that never vary, each chance is 0 or 1, and a grid would only blur that.
Chances certain_chances(const Model& model, const Policy& policy, const Position& from) {
  const std::vector<Hours> path = mean_path(model, from);
  Chances chances;
  double age = model.growth.age_of(from.faults);
  for (std::size_t i = 1; i < path.size(); ++i) {
    age += (path[i] - path[i - 1]).count();
    chances.faults_at_last = model.growth.faults_at(age);
    const double threshold = policy.threshold(from.release + static_cast<int>(i), path[i]);
    const bool stops = chances.faults_at_last >= threshold * (1 - 1e-9);
    chances.of_coordinating.push_back(stops ? 1 : 0);
    chances.coordinations += chances.of_coordinating.back();
    if (stops) age = 0;
  }
  return chances;
}

bool chances_agree(const Chances& coarse, const Chances& fine) {
  return std::abs(coarse.coordinations - fine.coordinations) <= 4e-4 * fine.coordinations &&
         std::equal(coarse.of_coordinating.begin(), coarse.of_coordinating.end(),
                    fine.of_coordinating.begin(),
                    [](double a, double b) { return std::abs(a - b) < 0.001; });
}

}  // namespace

Chances coordination_chances(const Model& model, const Policy& policy, const Position& from) {
  if (std::all_of(model.phases.begin(), model.phases.end(), [](const Phase& phase) {
        return phase.gaps->longest() <= phase.gaps->mean() * (1 + 1e-9);
      })) {
    return certain_chances(model, policy, from);
  }
  std::vector<double> thresholds = policy.thresholds;
  const auto middle = thresholds.begin() + std::ssize(thresholds) / 2;
  std::nth_element(thresholds.begin(), middle, thresholds.end());
  const double whole = (mean_path(model, from).back() - from.elapsed).count();
  const double span = TimeGrid::span(model, from);
  const double age = *middle > 0 ? std::min(model.growth.age_of(*middle), whole) : whole;
  double step = std::max({age / (span > 0 ? 64 : 128), span * (*model.releases) / 2e6,
                          model.growth.age_of(from.faults) / 1e5});

  Chances chances;
  for (int pass = 0; pass < 10; ++pass, step /= 2) {
    const ForwardPass finer(model, policy, from, step);
    const bool settled = pass > 0 && chances_agree(chances, finer.chances());
    chances = finer.chances();
    if (settled || finer.work() > 1e9) break;
  }
  return chances;
}

}  // namespace regroup::policy
