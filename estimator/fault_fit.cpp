#include "estimator/fault_fit.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "estimator/poisson_tests.hpp"
#include "estimator/sweeps.hpp"

namespace regroup::estimator {
namespace {

constexpr int fault_window_weeks = 26;

constexpr std::size_t most_faults_in_window = 20'000;
// A longer silence counts as this long, so that a sleeping project keeps its threshold.
constexpr int longest_silence_weeks = fault_window_weeks / 2;
// Imaginary faults that are never fixed. They keep a thin sample's lasting share off zero.
constexpr double prior_lasting_faults = 10;

struct Window {
  std::span<const FaultLife> faults;
  Hours exposure{0};
  std::vector<int> weekly;  // Arrivals in each whole week, from the end backwards.
};

Window recent_faults(const Timeline& timeline) {
  const std::span<const FaultLife> all = timeline.faults;
  const Hours longest_silence = longest_silence_weeks * timeline.week;
  const Hours full = fault_window_weeks * timeline.week;
  Window window;
  std::size_t count = 0;
  Hours clock = timeline.last_event;
  for (; count < std::min(all.size(), most_faults_in_window); ++count) {
    const Hours opened = all[all.size() - 1 - count].opened;
    const Hours reach = window.exposure + std::min(clock - opened, longest_silence);
    if (reach > full && count >= least_faults_to_fit) {
      window.exposure = std::max(window.exposure, full);
      break;
    }
    window.exposure = reach;
    clock = opened;
    const auto week = static_cast<std::size_t>(reach / timeline.week);
    window.weekly.resize(week + 1);
    ++window.weekly[week];
  }
  window.faults = all.last(count);
  window.weekly.pop_back();
  // Ten faults filed in one sitting are not an hourly rate.
  window.exposure = std::max(window.exposure, timeline.week);
  return window;
}

struct Survival {
  double share = 1;
  double relative_variance = 0;
};

// Kaplan–Meier, with Greenwood's variance. No fault is observed during a coordination: its
// closings would look like quick fixing and lower the next threshold, and to drop only those would
// leave the unfixed to raise it.
Survival survival_to(Hours horizon, std::span<const FaultLife> faults,
                     std::span<const Coordination> coordinations, Hours end) {
  enum class Turn { enters, closes, leaves };
  std::vector<std::pair<Hours, Turn>> turns;  // By age, but for entering at the age of zero.
  double at_risk = prior_lasting_faults;
  for (const FaultLife& fault : faults) {
    const auto observe = [&](Hours from, Hours to, Turn last) {
      if (to < from || from - fault.opened >= horizon) return;
      if (from == fault.opened)
        ++at_risk;
      else
        turns.emplace_back(from - fault.opened, Turn::enters);
      if (to - fault.opened < horizon) turns.emplace_back(to - fault.opened, last);
    };
    Hours from = fault.opened;
    auto next = std::partition_point(coordinations.begin(), coordinations.end(),
                                     [&](const Coordination& c) { return c.to < from; });
    const Hours until = std::min({fault.closed, end, fault.opened + horizon});
    for (; next != coordinations.end() && next->from <= until; ++next) {
      observe(from, next->from, Turn::leaves);
      from = next->to;
    }
    if (from < fault.closed || (from == fault.opened && fault.closed == from))
      observe(from, std::min(fault.closed, end),
              fault.closed == never ? Turn::leaves : Turn::closes);
  }
  std::sort(turns.begin(), turns.end());
  Survival survival;
  for (const auto& [age, turn] : turns) {
    if (turn == Turn::closes) {
      survival.share *= 1 - 1 / at_risk;
      survival.relative_variance += 1 / (at_risk * (at_risk - 1));
    }
    at_risk += turn == Turn::enters ? 1 : -1;
  }
  return survival;
}

Estimate blend(const Estimate& doubted, const Estimate& believed, double belief, double share) {
  return {share * std::lerp(doubted.value, believed.value, belief),
          share * std::lerp(doubted.low, believed.low, belief),
          share * std::lerp(doubted.high, believed.high, belief)};
}

}  // namespace

std::optional<FaultFit> fit_faults(const Timeline& timeline) {
  if (timeline.faults.size() < least_faults_to_fit) return std::nullopt;
  const Window window = recent_faults(timeline);
  const std::vector<Coordination> coordinations =
      with_sweeps(window.faults, timeline.coordinations, timeline.day);
  const Survival lasting =
      survival_to(lasting_weeks * timeline.week, window.faults, coordinations, timeline.last_event);

  FaultFit fit{.faults = static_cast<int>(window.faults.size()),
               .exposure = window.exposure,
               .lasting_share = lasting.share,
               .compounding = fit_compounding(window.faults, coordinations, timeline.last_event)};
  fit.arrivals_per_hour = fit.faults / fit.exposure.count();

  const std::optional<PoissonTests> weekly = test_poisson(window.weekly);
  const double bursts = weekly ? std::max(1.0, weekly->variance_over_mean()) : 1;
  const double spread =
      std::exp(z_of_90_percent * std::sqrt(bursts / fit.faults + lasting.relative_variance));
  const Estimate steady{fit.arrivals_per_hour, fit.arrivals_per_hour / spread,
                        fit.arrivals_per_hour * spread};
  const double belief = fit.compounding.belief();
  fit.per_hour = blend(steady, fit.compounding.per_hour, belief, lasting.share);
  fit.beta = blend({}, fit.compounding.beta, belief, lasting.share);
  return fit;
}

}  // namespace regroup::estimator
