#include "estimator/compounding.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cmath>
#include <vector>

#include "policy/root.hpp"

namespace regroup::estimator {
namespace {

struct Arrival {
  double open;         // B just before it.
  double wait;         // Hours since the one before.
  double fault_hours;  // ∫B over that wait.
};

struct Exposure {
  std::vector<Arrival> arrivals;
  std::vector<double> arrivals_by_count;  // Indexed by B.
  double hours = 0;
  double fault_hours = 0;
  // For each cycle, Laplace's trend statistic and the number of arrivals behind it.
  std::vector<std::pair<double, double>> lateness;

  void add_cycle(std::span<const FaultLife> faults, Hours from, Hours to) {
    // Faults that are closed at the cycle's very end still count up to it.
    const auto closes = [to](const FaultLife& fault) { return fault.closed < to; };
    const auto is_ever_open = [&](const FaultLife& fault) {
      return !closes(fault) || fault.closed > fault.opened;
    };
    std::vector<double> closings;
    for (const FaultLife& fault : faults) {
      if (closes(fault) && is_ever_open(fault)) closings.push_back(fault.closed.count());
    }
    // This takes most of a large fit's time with std::sort or a heap.
    boost::sort::pdqsort_branchless(closings.begin(), closings.end());
    auto closing = closings.begin();
    std::size_t open = 0;
    Hours clock = from;
    const auto advance = [&](Hours until) {
      double area = 0;
      for (; closing != closings.end() && *closing <= until.count(); ++closing, --open)
        area += *closing - clock.count();
      const Arrival arrival{static_cast<double>(open), (until - clock).count(),
                            area + static_cast<double>(open) * (until - clock).count()};
      hours += arrival.wait;
      fault_hours += arrival.fault_hours;
      clock = until;
      return arrival;
    };
    double late = 0;
    double inside = 0;
    for (const FaultLife& fault : faults) {
      arrivals.push_back(advance(fault.opened));
      if (open >= arrivals_by_count.size()) arrivals_by_count.resize(open + 1);
      ++arrivals_by_count[open];
      open += is_ever_open(fault) ? 1 : 0;
      if (fault.opened < to) {  // The fault that ends a cycle is always late.
        late += (fault.opened - from) / (to - from) - 0.5;
        ++inside;
      }
    }
    advance(to);
    if (inside > 0) lateness.emplace_back(late / std::sqrt(inside / 12), inside);
  }

  // Σ f(B) over the arrivals.
  template <typename Function>
  [[nodiscard]] double sum(const Function& f) const {
    double total = 0;
    for (std::size_t count = 0; count < arrivals_by_count.size(); ++count) {
      total += arrivals_by_count[count] * f(static_cast<double>(count));
    }
    return total;
  }
};

// How much more the waits vary than the fitted rate explains; 1 for a Poisson process.
double burstiness(const Exposure& exposure, double a, double beta) {
  double squares = 0;
  for (const Arrival& arrival : exposure.arrivals) {
    const double residual = a * arrival.wait + beta * arrival.fault_hours - 1;
    squares += residual * residual;
  }
  return std::max(1.0, squares / static_cast<double>(exposure.arrivals.size()));
}

// Laplace's statistic over all cycles, scaled down by bursts or by disagreement between cycles.
double speeding_up(const Exposure& exposure, double bursts) {
  if (exposure.lateness.size() < least_cycles_for_compounding) return 0;
  double weighted = 0;
  double arrivals = 0;
  double squares = 0;
  for (const auto& [statistic, count] : exposure.lateness) {
    weighted += statistic * std::sqrt(count);
    arrivals += count;
    squares += statistic * statistic;
  }
  const double pooled = weighted / std::sqrt(arrivals);
  const double scatter =
      (squares - pooled * pooled) / static_cast<double>(exposure.lateness.size() - 1);
  return std::max(0.0, pooled / std::sqrt(std::max(bursts, scatter)));
}

Estimate wald_interval(double value, double variance) {
  const double margin = z_of_90_percent * std::sqrt(variance);
  return {value, std::max(0.0, value - margin), value + margin};
}

Exposure measure(std::span<const FaultLife> faults, std::span<const Coordination> coordinations,
                 Hours end) {
  Exposure exposure;
  exposure.arrivals.reserve(faults.size());
  const auto add = [&](Hours from, Hours to) {
    if (to <= from) return;
    const auto after = [&](Hours at) {
      return std::partition_point(faults.begin(), faults.end(),
                                  [at](const FaultLife& fault) { return fault.opened <= at; });
    };
    exposure.add_cycle({after(from), after(to)}, from, to);
  };
  // B is unknown before the first coordination in view, so that stretch is the last resort.
  if (coordinations.size() < least_cycles_for_compounding) {
    add(faults.front().opened, coordinations.empty() ? end : coordinations.front().from);
  }
  for (std::size_t i = 0; i < coordinations.size(); ++i) {
    add(coordinations[i].to, i + 1 < coordinations.size() ? coordinations[i + 1].from : end);
  }
  return exposure;
}

}  // namespace

double CompoundingFit::belief() const { return std::clamp(evidence - 3.1, 0.0, 1.0); }

CompoundingFit fit_compounding(std::span<const FaultLife> faults,
                               std::span<const Coordination> coordinations, Hours end) {
  const Exposure exposure = measure(faults, coordinations, end);
  CompoundingFit fit{.cycles = static_cast<int>(coordinations.size())};
  if (exposure.arrivals.empty() || exposure.fault_hours <= 0) return fit;

  // At the maximum a·∫1 + β·∫B equals the number of arrivals. That leaves one unknown: the share
  // of them that compounding explains, in which the log-likelihood is concave.
  const double mean_open = exposure.fault_hours / exposure.hours;
  const auto lift = [mean_open](double share, double open) {
    return 1 + share * (open / mean_open - 1);
  };
  const double share = policy::rising_root(
      [&](double guess) {
        return exposure.sum(
            [&](double open) { return (1 - open / mean_open) / lift(guess, open); });
      },
      0, 0.999);
  const double rate = static_cast<double>(exposure.arrivals.size()) / exposure.hours;
  const double a = rate * (1 - share);
  const double beta = rate * share / mean_open;

  const auto information = [&](int power) {
    return exposure.sum(
        [&](double open) { return std::pow(open, power) / std::pow(a + beta * open, 2); });
  };
  const double determinant = information(0) * information(2) - std::pow(information(1), 2);
  if (determinant <= 1e-9 * information(0) * information(2)) return fit;  // B never varied.
  const double bursts = burstiness(exposure, a, beta);
  fit.per_hour = wald_interval(a, bursts * information(2) / determinant);
  fit.beta = wald_interval(beta, bursts * information(0) / determinant);

  if (fit.cycles >= least_cycles_for_compounding) {
    const double ratio = 2 * exposure.sum([&](double open) { return std::log(lift(share, open)); });
    fit.evidence =
        std::min(std::sqrt(std::max(0.0, ratio) / bursts), speeding_up(exposure, bursts));
  }
  return fit;
}

}  // namespace regroup::estimator
