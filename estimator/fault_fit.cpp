#include "estimator/fault_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "estimator/poisson_tests.hpp"
#include "estimator/sweeps.hpp"

namespace regroup::estimator {
namespace {

constexpr int fault_window_weeks = 26;

constexpr std::size_t most_faults_in_window = 20'000;
// A longer silence counts as this long once it is over, and as the whole window while it lasts. So
// a sleeping project keeps a threshold above one, and gets its former one back when it wakes up.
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
    const Hours reach =
        window.exposure + std::min(clock - opened, count == 0 ? full : longest_silence);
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
  SurvivalCurve curve;
  double lasting_share = 1;
  double relative_variance = 0;  // Of that share.
  std::vector<double> at_risk;
};

// A life table by days, with Greenwood's variance. No fault is observed during a coordination: its
// closings would look like quick fixing and lower the next threshold, and to drop only those would
// leave the unfixed to raise it.
Survival survival_of(std::span<const FaultLife> faults, std::span<const Coordination> coordinations,
                     const Timeline& timeline, double mean_weight) {
  const auto days_in = [&](int weeks) {
    return static_cast<std::size_t>(std::lround(weeks * timeline.week / timeline.day));
  };
  const std::size_t days = days_in(fault_window_weeks);
  struct Day {
    double joined = 0;   // Less those that left, as seen from the next day on.
    double watched = 0;  // For a part of this day.
    double closed = 0;
  };
  std::vector<Day> table(days + 1);
  const auto mark = [&](Hours age, double weight) -> Day& {
    const double place = std::clamp(age / timeline.day, 0.0, static_cast<double>(days));
    Day& day = table[static_cast<std::size_t>(place)];
    day.joined += weight;
    day.watched += weight * (1 - (place - std::floor(place)));
    return day;
  };
  for (const FaultLife& fault : faults) {
    const double weight = fault.weight / mean_weight;
    const auto observe = [&](Hours from, Hours to, bool closes) {
      if (to < from) return;
      mark(from - fault.opened, weight);
      if (!closes) {
        mark(to - fault.opened, -weight);
        return;
      }
      Day& day = mark(to - fault.opened, 0);  // It was at risk for the day on which it closed.
      day.joined -= weight;
      day.closed += weight;
    };
    Hours from = fault.opened;
    const Hours until = std::min(fault.closed, timeline.last_event);
    auto next = std::partition_point(coordinations.begin(), coordinations.end(),
                                     [&](const Coordination& c) { return c.to < from; });
    bool unseen = false;
    for (; next != coordinations.end() && next->from <= until; ++next) {
      observe(from, next->from, false);
      from = next->to;
      unseen = from >= until;
    }
    if (!unseen) observe(from, until, fault.closed != never);
  }
  Survival survival{.curve = {timeline.day, {}}};
  double share = 1;
  double at_risk = prior_lasting_faults;
  for (std::size_t i = 0; i < days; ++i) {
    const double left =
        std::max(at_risk + table[i].watched - table[i].closed, prior_lasting_faults);
    const double next = share * left / (left + table[i].closed);
    survival.curve.shares.push_back((share + next) / 2);
    share = next;
    at_risk += table[i].joined;
    if (i >= days_in(lasting_weeks)) continue;
    survival.lasting_share = share;
    survival.at_risk.push_back(left);
    survival.relative_variance += table[i].closed / (left * (left + table[i].closed));
  }
  return survival;
}

// By how many standard deviations the counts of four weeks at a time vary more than chance: two or
// fewer are none, and four are certain. The weeks are fixed, so that a new fault changes little.
double unsteadiness_of(const Timeline& timeline) {
  constexpr std::size_t most_periods = 26;
  const Hours period = recent_weeks * timeline.week;
  const auto periods_to = [&](Hours at) {
    return static_cast<std::size_t>(std::max(0.0, at / period));
  };
  const std::size_t end = periods_to(timeline.last_event);
  const std::size_t first =
      std::max(periods_to(timeline.faults.front().opened) + 1, end - std::min(end, most_periods));
  std::vector<int> counts(end - std::min(first, end));
  for (auto fault = timeline.faults.rbegin();
       fault != timeline.faults.rend() && periods_to(fault->opened) >= first; ++fault) {
    if (periods_to(fault->opened) < end) ++counts[periods_to(fault->opened) - first];
  }
  const auto periods = static_cast<double>(counts.size());
  const double mean = std::accumulate(counts.begin(), counts.end(), 0.0) / std::max(periods, 1.0);
  if (periods < 3 || mean == 0) return 0;
  double excess = 1 - periods;
  for (const int count : counts) excess += (count - mean) * (count - mean) / mean;
  return std::clamp(excess / std::sqrt(2 * (periods - 1)) / 2 - 1, 0.0, 1.0);
}

// The geometric mean of the window's rate and the recent one, over the former. The recent rate has
// one imaginary week at the window's. Faults fade out of it over twice its length, since to drop
// them would make the threshold jump.
double trend_of(std::span<const FaultLife> faults, const Timeline& timeline,
                double weight_per_hour) {
  const Hours length = recent_weeks * timeline.week;
  double recent = weight_per_hour * timeline.week.count();
  for (auto fault = faults.rbegin(); fault != faults.rend(); ++fault) {
    const double faded = (timeline.last_event - fault->opened) / (2 * length);
    if (faded >= 1) break;
    recent += fault->weight * (1 - faded);
  }
  return std::sqrt(recent / (length + timeline.week).count() / weight_per_hour);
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
  double weight = 0;
  double squares = 0;
  for (const FaultLife& fault : window.faults) {
    weight += fault.weight;
    squares += fault.weight * fault.weight;
  }
  // A project whose faults all weigh nothing still gets a threshold.
  const double mean_weight = std::max(weight / static_cast<double>(window.faults.size()), 0.01);
  Survival lasting = survival_of(window.faults, coordinations, timeline, mean_weight);

  FaultFit fit{.faults = static_cast<int>(window.faults.size()),
               .exposure = window.exposure,
               .lasting_share = lasting.lasting_share,
               .compounding = fit_compounding(window.faults, coordinations, timeline.last_event),
               .mean_weight = mean_weight,
               .survival = std::move(lasting.curve),
               .at_risk = std::move(lasting.at_risk),
               .unsteadiness = unsteadiness_of(timeline)};
  fit.weight_dispersion = std::max(1.0, squares / fit.faults / (mean_weight * mean_weight));
  fit.arrivals_per_hour = fit.faults / fit.exposure.count();
  fit.trend = std::pow(trend_of(window.faults, timeline, fit.arrivals_per_hour * mean_weight),
                       fit.unsteadiness);

  const std::optional<PoissonTests> weekly = test_poisson(window.weekly);
  const double bursts = weekly ? std::max(1.0, weekly->variance_over_mean()) : 1;
  const double spread =
      std::exp(z_of_90_percent * std::sqrt(bursts / fit.faults + lasting.relative_variance));
  const Estimate steady{fit.arrivals_per_hour, fit.arrivals_per_hour / spread,
                        fit.arrivals_per_hour * spread};
  const double belief = fit.compounding.belief();
  // The doubt in the lasting share bears on these estimates too.
  const auto widened = [by = std::exp(z_of_90_percent * std::sqrt(lasting.relative_variance))](
                           const Estimate& estimate) {
    return Estimate{estimate.value, estimate.low / by, estimate.high * by};
  };
  fit.per_hour =
      blend(steady, widened(fit.compounding.per_hour), belief, fit.lasting_share * mean_weight);
  fit.beta = blend({}, widened(fit.compounding.beta), belief, fit.lasting_share);
  return fit;
}

}  // namespace regroup::estimator
