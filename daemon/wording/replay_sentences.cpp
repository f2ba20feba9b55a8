#include "daemon/wording/replay_sentences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

constexpr double as_good_within = 1.05;

// "9% less than", "about as much as" or "2.4 times as much as".
std::string compared_to(double ratio) {
  const long percent = std::lround(100 * (ratio - 1));
  if (percent == 0) return "about as much as";
  if (percent >= 100) return fmt::format("{:.1f} times as much as", ratio);
  return fmt::format("{}% {} than", std::min(std::abs(percent), 99L),
                     percent > 0 ? "more" : "less");
}

}  // namespace

std::vector<std::string> comparison_sentences(const Replay& replayed) {
  if (!replayed.is_long_enough_for_ratios())
    return {"That is too short a time to say which rule would cost less."};
  const double ours = replayed.cost_of("regroup").cost;
  const RuleCost& paced = replayed.cost_of("same_pace");
  const RuleCost& best = replayed.cost_of("best_calendar");
  if (ours <= 0 || best.cost <= 0 || replayed.cost_of("never").cost <= 0) return {};
  const bool has_calls = !replayed.coordinations.empty();
  std::vector<std::string> sentences;
  if (has_calls) {
    sentences.push_back(fmt::format(
        "By its model that costs {} what really happened, and {} the same number of stops by the "
        "calendar.",
        compared_to(ours / replayed.cost_of("never").cost), compared_to(ours / paced.cost)));
  }
  if (best.coordinations > 0) {
    sentences.push_back(
        fmt::format("In hindsight, the best calendar of whole weeks stops {}. It costs {} regroup.",
                    every_phrase(best.every_weeks), compared_to(best.cost / ours)));
  }
  if (has_calls && paced.cost <= as_good_within * ours) {
    const RuleCost& better = best.cost < paced.cost && best.coordinations > 0 ? best : paced;
    sentences.push_back(fmt::format(
        "With the pace known, a calendar would have served this team as well or better: a stop {}.",
        every_phrase(better.every_weeks)));
  }
  return sentences;
}

TextRows rule_rows(const Replay& replayed) {
  TextRows rows{{"Rule", "Stops", "Open fault-weeks", "Modelled cost"}};
  const double best = replayed.cost_of("best_cap").cost;
  const bool has_ratios = replayed.is_long_enough_for_ratios() && best > 0;
  if (has_ratios) rows.front().emplace_back("Times the best cap");
  for (const char* name : {"regroup", "same_pace", "best_calendar", "best_cap", "every_2_weeks",
                           "every_13_weeks", "five_per_developer", "never"}) {
    const RuleCost& rule = replayed.cost_of(name);
    if (rule.rule == "same_pace" && replayed.coordinations.empty()) continue;
    // What really happened has whatever stops the team made, and no record tells of them all.
    rows.push_back({rule.label, rule.rule == "never" ? "-" : grouped(rule.coordinations),
                    grouped(std::llround(rule.fault_weeks)), grouped(std::llround(rule.cost))});
    if (has_ratios) rows.back().push_back(fmt::format("{:.2f}", rule.cost / best));
  }
  return rows;
}

std::string before_start_sentence(const Project& project, Instant start) {
  return fmt::format(
      "Too little has happened since the start on {}, so this uses the stored history before it.",
      project.local_date(start));
}

}  // namespace regroup
