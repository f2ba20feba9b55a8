#include "policy/staffing.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "policy/chances.hpp"
#include "policy/no_answer.hpp"
#include "policy/thresholds.hpp"
#include "policy/time_grid.hpp"

namespace regroup::policy {
namespace {

constexpr int every_size_up_to = 40;

class StaffingSearch {
 public:
  StaffingSearch(const Model& model, Hours effort, Hours deadline)
      : model_(model), effort_(effort), deadline_(deadline) {
    model_.costs.penalty.reset();
    for (int release = 0; release < *model.releases; ++release) {
      unscaled_ += Hours{model.phases[model.phase_at(release, unscaled_)].gaps->mean()};
    }
  }

  StaffingPlan run() {
    int too_few = 0;
    std::optional<int> enough;
    for (int size = 1; size <= largest_team; size = next_size(size)) {
      if (serves(size) && !enough) enough = size;
      if (!enough) too_few = size;
      if (size >= every_size_up_to && (enough || past_the_shortest(size))) break;
    }
    while (enough && *enough - too_few > 1) {
      const int middle = (too_few + *enough) / 2;
      (serves(middle) ? *enough : too_few) = middle;
    }
    if (options_.empty())
      static_cast<void>(solve_policy(with_size(model_.team_size)));  // Says why.

    StaffingPlan plan{.smallest_team = enough};
    for (const auto& [size, option] : options_) plan.options.push_back(option);
    for (std::size_t i = plan.options.size(); !enough && i-- > 0;) {
      improve(plan.options[i].size, plan.compromise);
    }
    return plan;
  }

 private:
  static int next_size(int size) {
    if (size < every_size_up_to || size == largest_team) return size + 1;
    return std::min(size + size / 10, largest_team);
  }

  [[nodiscard]] bool past_the_shortest(int size) const {
    const auto last = options_.find(size);
    return last != options_.end() && effort_ / size <= deadline_ &&
           std::any_of(options_.begin(), options_.end(), [&](const auto& other) {
             return other.second.duration < 0.9 * last->second.duration;
           });
  }

  [[nodiscard]] Model with_size(int size) const {
    Model sized = model_;
    sized.team_size = size;
    if (sized.growth.beta > 0) {
      sized.growth.beta *= static_cast<double>(size) / model_.team_size;
      sized.growth.per_hour *= static_cast<double>(size) / model_.team_size;
    }
    for (Phase& phase : sized.phases)
      phase.gaps = scaled_gaps(phase.gaps, effort_ / size / unscaled_);
    return sized;
  }

  bool serves(int size) {
    try {
      const double cost = solve_cost(with_size(size));
      options_[size] = {size, effort_ / size / *model_.releases, cost,
                        (effort_ + Hours{cost}) / size};
      return options_[size].duration <= deadline_;
    } catch (const NoAnswer&) {
      return false;
    }
  }

  // Tries ever earlier last coordinations, each of which may also leave some of its faults.
  void improve(int size, std::optional<Compromise>& best) const {
    const double budget = (deadline_ * size - effort_).count();
    Model shorter = with_size(size);
    const std::vector<GapGrowth> growths = phase_growths(shorter);
    const std::vector<Hours> path = mean_path(shorter);
    // After the last coordination, n faults become bred·n + arrived, and are carried meanwhile.
    double bred = 1;
    double arrived = 0;
    double hours_each = 0;
    double hours_arrived = 0;
    const int last = *model_.releases;
    for (int end = last, tried = last; end >= 0 && budget >= 0; --end) {
      if (end < last) {
        const GapGrowth& gap = growths[shorter.phase_at(end, path[end])];
        hours_arrived += shorter.growth.per_hour * (gap.s + gap.p * hours_each);
        hours_each = gap.p + gap.q * hours_each;
        arrived += bred * shorter.growth.per_hour * gap.p;
        bred *= gap.q;
      }
      if (!std::isfinite(arrived) || (best && arrived >= best->shipped_faults)) return;
      if (end > 0 && tried - end < (last - end) / 16) continue;
      tried = end;
      shorter.releases = end;
      const double carry = shorter.costs.carry_per_hour;
      const double excess = (end > 0 ? solve_cost(shorter) : 0) + carry * hours_arrived - budget;
      const double saved_each = shorter.fix_cost(end) - carry * hours_each;
      if (excess > 0 && (end == 0 || saved_each <= 0)) continue;
      const double left = excess > 0 ? excess / saved_each : 0;
      const double shipped = arrived + bred * left;
      if (best && shipped >= best->shipped_faults) continue;
      if (left == 0 ||
          left <= coordination_chances(shorter, solve_policy(shorter)).faults_at_last) {
        best = {size, end, shipped};
      }
    }
  }

  Model model_;
  Hours effort_;
  Hours deadline_;
  Hours unscaled_{0};  // The length of the project with the gaps as given.
  std::map<int, TeamOption> options_;
};

}  // namespace

StaffingPlan plan_staffing(const Model& model, Hours effort, Hours deadline) {
  validate(model);
  if (!model.releases) {
    throw NoAnswer("a plan needs the number of releases; set modules, or add --set modules=20");
  }
  if (model.phases.empty()) throw NoAnswer("the release process is not known");
  return StaffingSearch(model, effort, deadline).run();
}

}  // namespace regroup::policy
