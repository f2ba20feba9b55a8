#include "policy/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "policy/no_answer.hpp"

namespace regroup::policy {
namespace {

void require_amount(std::string_view name, double value) {
  if (!std::isfinite(value) || value < 0) {
    throw NoAnswer(fmt::format("{} must be a finite number, 0 or more", name));
  }
}

}  // namespace

std::size_t Model::phase_at(int release, Hours elapsed) const {
  std::size_t index = phases.size() - 1;
  while (index > 0 && (phases[index].from_release > release || phases[index].from_time > elapsed)) {
    --index;
  }
  return index;
}

void validate(const Model& model) {
  if (model.team_size < 1) throw NoAnswer("team_size must be at least 1");
  if (model.releases && (*model.releases < 1 || *model.releases > max_releases)) {
    throw NoAnswer(
        fmt::format("modules must be from 1 to {}, not {}; leave it out for a project "
                    "with no last release",
                    max_releases, *model.releases));
  }
  require_amount("switch_hours", model.costs.switching);
  require_amount("comprehension_hours", model.costs.comprehension);
  require_amount("fix_hours", model.costs.fix);
  require_amount("fix_growth_hours", model.costs.fix_growth);
  require_amount("carry_hours_per_week", model.costs.carry_per_hour);
  require_amount("penalty_hours", model.costs.penalty.value_or(0));
  require_amount("compounding", model.growth.beta);
  require_amount("the rate of new faults", model.growth.per_hour);
  if (model.growth.per_hour == 0) {
    throw NoAnswer(
        "no fault ever arrives, so there is no threshold; give fault_growth a per_week above 0, "
        "or a scale and a compounding that are both above 0");
  }
  if (model.releases && model.costs.penalty &&
      *model.costs.penalty <= model.fix_cost(*model.releases)) {
    throw NoAnswer(fmt::format(
        "penalty_hours ({:g}) is not above the cost of fixing a fault at the last release ({:g}), "
        "so shipping every fault would always be cheapest; raise it or leave it out",
        *model.costs.penalty, model.fix_cost(*model.releases)));
  }
}

void require_waiting_cost(const Model& model) {
  if (model.hourly_waiting_cost(1) > 0 || model.costs.fix_growth > 0) return;
  throw NoAnswer(
      fmt::format("waiting costs nothing, so there is no threshold{}; set "
                  "costs.carry_hours_per_week or fault_growth.compounding above 0",
                  model.releases ? " before the last release" : ""));
}

void require_reachable(double threshold) {
  if (threshold < 1e10) return;
  throw NoAnswer(
      "waiting costs next to nothing against the cost of coordinating, so no real count reaches "
      "a threshold; raise costs.carry_hours_per_week or fault_growth.compounding");
}

GapGrowth gap_growth(const GapDistribution& gaps, double beta) {
  const double s = gaps.growth_area(beta);
  const double p = gaps.mean() + beta * s;
  const double q = 1 + beta * p;
  if (q < 1e6) return {p, q, s};
  throw NoAnswer(fmt::format(
      "faults compound too fast for the releases (by {:g} an hour, with a mean gap of {:g}h), so "
      "the expected cost is {}; lower fault_growth.compounding or shorten the gaps",
      beta, gaps.mean(),
      std::isfinite(q) ? "as good as infinite: one gap multiplies them over a million times"
                       : "infinite"));
}

std::vector<GapGrowth> phase_growths(const Model& model) {
  if (model.phases.empty()) throw NoAnswer("the release process is not known");
  std::vector<GapGrowth> growths;
  growths.reserve(model.phases.size());
  for (const Phase& phase : model.phases) {
    growths.push_back(gap_growth(*phase.gaps, model.growth.beta));
  }
  return growths;
}

}  // namespace regroup::policy
