#include "daemon/config/weights.hpp"

#include <fmt/format.h>

#include <vector>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

// Removes only these prefixes, since "effort/low" and "risk: high" say nothing of a fault's
// priority.
std::string without_prefix(const std::string& name) {
  static const std::vector<std::string> prefixes{"priority", "prio", "pri", "p",
                                                 "severity", "sev",  "s",   ""};
  constexpr const char* separators = " :/-_=.0123456789";
  const std::size_t end = name.find_first_of(separators);
  const std::size_t rest = name.find_first_not_of(separators, end);
  if (rest == std::string::npos) return name;
  if (is_one_of(name.substr(0, end), prefixes)) return name.substr(rest);
  return name.substr(rest) == "priority" ? name.substr(0, end) : name;  // "high priority"
}

}  // namespace

std::optional<double> Weights::find(std::string_view name) const {
  const std::string key = fold_case(trim(name));
  auto found = by_name.find(key);
  if (found == by_name.end()) found = by_name.find(without_prefix(key));
  return found == by_name.end() ? std::nullopt : std::optional(found->second);
}

Grade Weights::grade(std::string_view priority, std::string_view labels) const {
  std::vector<std::string> names = split(labels, '\n');
  names.emplace(names.begin(), priority);
  std::optional<Grade> best;
  for (const std::string& name : names) {
    if (const std::optional<double> weight = find(name);
        weight && (!best || *weight > best->weight))
      best = {name, *weight};
  }
  return best.value_or(Grade{"", otherwise});
}

bool is_urgent(std::string_view priority, std::string_view labels, double weight) {
  constexpr double least_weight = 4;
  static const Weights urgent{
      {{"blocker", 1}, {"critical", 1}, {"highest", 1}, {"urgent", 1}, {"p0", 1}}};
  return weight >= least_weight || !urgent.grade(priority, labels).name.empty();
}

std::optional<Weights> read_weights(const Settings& settings) {
  if (!settings) return std::nullopt;
  Weights weights;
  if (settings.is_map()) {
    for (const Settings& entry : settings.entries()) {
      const std::string name = fold_case(trim(entry.key()));
      const double weight = *entry.number(0, 1000);
      if (name == "default")
        weights.otherwise = weight;
      else if (!weights.by_name.emplace(name, weight).second)
        entry.fail("is listed twice, since letter case does not matter; keep one");
    }
  } else if (settings.choice({"standard", "off"}) == "standard") {
    weights.by_name = {{"blocker", 8}, {"critical", 4},  {"highest", 4},
                       {"urgent", 4},  {"high", 2},      {"low", 0.5},
                       {"minor", 0.5}, {"lowest", 0.25}, {"trivial", 0.25}};
  } else {
    return std::nullopt;
  }
  weights.version = fingerprint(settings.canonical());
  return weights;
}

}  // namespace regroup
