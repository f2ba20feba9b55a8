#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "policy/gap_distribution.hpp"
#include "policy/growth.hpp"
#include "policy/hours.hpp"

namespace regroup::policy {

inline constexpr int max_releases = 100'000;

// All in person-hours.
struct Costs {
  double switching = 0;           // k_a: for each developer, at each coordination.
  double comprehension = 0;       // k_b: times S²·m.
  double fix = 0;                 // c: for each fault.
  double fix_growth = 0;          // g: added to c by each release.
  double carry_per_hour = 0;      // h: for each open fault.
  std::optional<double> penalty;  // d: for each shipped fault. Unset: the last release coordinates.
};

// The law of the gaps that begin at or after both a release number and an elapsed time.
struct Phase {
  Gaps gaps;
  int from_release = 0;
  Hours from_time{0};
};

// What one gap does to the faults: p = E φ(T), q = E e^{βT} and s = E ∫₀ᵀ φ.
struct GapGrowth {
  double p = 0;
  double q = 1;
  double s = 0;
};

// A project, in the terms of Feng, Mookerjee and Sethi (2005). docs/model.md has the equations.
struct Model {
  int team_size = 1;
  std::optional<int> releases;  // M; unset for a rolling project.
  Costs costs;
  FaultGrowth growth;
  std::vector<Phase> phases;  // The first holds from the start; a later one overrides.

  // K_m
  [[nodiscard]] double coordination_cost(int release) const {
    return team_size * (costs.switching + costs.comprehension * team_size * release);
  }
  // c_m
  [[nodiscard]] double fix_cost(int release) const {
    return costs.fix + costs.fix_growth * (release - 1);
  }
  // c_m·β + h: what one open fault adds in an hour.
  [[nodiscard]] double hourly_waiting_cost(int release) const {
    return fix_cost(release) * growth.beta + costs.carry_per_hour;
  }
  // w_m: what one open fault adds by staying open for another gap.
  [[nodiscard]] double waiting_cost(int release, const GapGrowth& gap) const {
    return costs.fix_growth * gap.q + hourly_waiting_cost(release) * gap.p;
  }
  // a·(c_m·p + h·s): fixing and carrying the faults that arise in the gap before `release`.
  [[nodiscard]] double new_fault_cost(int release, const GapGrowth& gap) const {
    return growth.per_hour * (fix_cost(release) * gap.p + costs.carry_per_hour * gap.s);
  }
  // F_M
  [[nodiscard]] double last_threshold() const {
    if (!costs.penalty) return 0;
    return coordination_cost(*releases) / (*costs.penalty - fix_cost(*releases));
  }

  // The index of the phase whose gap begins after `release`, at `elapsed`.
  [[nodiscard]] std::size_t phase_at(int release, Hours elapsed) const;
};

// Where a running project stands. The default is its start.
struct Position {
  int release = 0;
  Hours elapsed{0};  // At that release.
  double faults = 0;
};

// Throws NoAnswer if a parameter is out of range. The release process is not looked at.
void validate(const Model& model);
// Throws NoAnswer if no count is ever worth stopping for before the last release.
void require_waiting_cost(const Model& model);
// Throws NoAnswer for a threshold that is beyond any real count, or not a number.
void require_reachable(double threshold);
// Throws NoAnswer if faults compound too fast for these gaps.
[[nodiscard]] GapGrowth gap_growth(const GapDistribution& gaps, double beta);
// gap_growth for each phase.
[[nodiscard]] std::vector<GapGrowth> phase_growths(const Model& model);

}  // namespace regroup::policy
