#include "daemon/advisor/forecast.hpp"

#include <algorithm>

#include "policy/outlook.hpp"

namespace regroup {

std::optional<Forecast> forecast(const Project& project, const Advice& advice, Instant now) {
  const Threshold& threshold = *advice.threshold;
  if (advice.memory.call || threshold.rule == Threshold::Rule::last_release) return std::nullopt;
  policy::Model model = advice.fit.model;
  if (!threshold.plan) model.releases.reset();
  const auto threshold_at = [&](int release, Hours elapsed) {
    return threshold.plan ? threshold.plan->threshold(release, elapsed) * threshold.factor
                          : threshold.value();
  };
  const auto next =
      policy::next_coordination(model, advice.position, threshold_at, project.any_time);
  if (!next || Hours{next->hours.late} > 2600 * project.calendar.week()) return std::nullopt;
  const auto date = [&](double hours) {
    const Instant at = project.calendar.after(now, Hours{hours});
    return advice.memory.rest ? std::max(at, advice.memory.rest->until) : at;
  };
  const auto release = [&](double number) {
    return model.phases.empty() ? std::nullopt : std::optional(static_cast<int>(number));
  };
  return Forecast{release(next->release.likely), release(next->release.early),
                  release(next->release.late),   date(next->hours.likely),
                  date(next->hours.early),       date(next->hours.late)};
}

}  // namespace regroup
