#pragma once

#include <span>
#include <string>
#include <vector>

#include "daemon/advisor/history.hpp"
#include "daemon/config/project.hpp"

namespace regroup {

// What a rule would have cost beyond the fixing itself, which every rule pays.
struct RuleCost {
  std::string rule;  // A name for programs.
  std::string label;
  int coordinations = 0;
  double fault_weeks = 0;
  double cost = 0;         // Person-hours.
  double every_weeks = 0;  // For a calendar.
};

// "every 4.3 weeks"
[[nodiscard]] std::string every_phrase(double weeks);

// The stretch of history on which rules are compared.
struct ReplayRange {
  std::span<const Change> changes;  // Not empty.
  Instant from;
  std::size_t first_fault = 0;             // Earlier faults are the backlog.
  int releases_before = 0;                 // Since the project's start.
  std::span<const History::Fault> faults;  // For their weights.
};

// The search for the best cap takes hundreds of times as long as pricing the advice.
enum class Pricing { all_rules, advice_only };

// Prices `advised`, the times at which regroup coordinated, and then the simple rules. Some of
// those need hindsight. A coordination costs K; an open fault, c·β + h an hour.
// A team with sprints stops only at its plannings, under every rule.
[[nodiscard]] std::vector<RuleCost> compare_rules(const ReplayRange& range,
                                                  std::span<const Instant> advised,
                                                  const policy::Model& model,
                                                  const Project& project, Pricing pricing);

}  // namespace regroup
