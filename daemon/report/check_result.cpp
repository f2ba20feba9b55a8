#include "daemon/report/check_result.hpp"

#include <algorithm>

namespace regroup {

std::vector<Event> SourceCheck::samples() const {
  constexpr std::size_t of_a_kind = 3;
  std::vector<Event> events;
  for (const std::span<const Event> all : {std::span(probe->faults), std::span(probe->releases)}) {
    for (Event event : all.first(std::min(all.size(), of_a_kind))) {
      if (event.label.empty()) event.label = event.id;
      events.push_back(std::move(event));
    }
  }
  return events;
}

bool CheckResult::ok() const {
  return std::all_of(sources.begin(), sources.end(),
                     [](const auto& check) { return check.probe.has_value(); }) &&
         std::all_of(channels.begin(), channels.end(), [](const auto& check) { return check.ok; });
}

}  // namespace regroup
