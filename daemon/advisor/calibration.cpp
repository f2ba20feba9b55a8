#include "daemon/advisor/calibration.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "estimator/fault_fit.hpp"

namespace regroup {
namespace {

constexpr double least_price = 0.001;
constexpr double most_price = 10'000;
constexpr int most_replays = 10;
// Errors as shares of the wanted number of calls. The search stops within `close_enough`, and a
// result within `furthest_miss` still counts as found.
constexpr double close_enough = 0.03;
constexpr double furthest_miss = 0.2;

double to_two_digits(double price) {
  const double exponent = std::floor(std::log10(price)) - 1;
  const double scale = std::pow(10, std::abs(exponent));
  return exponent < 0 ? std::round(price * scale) / scale : std::round(price / scale) * scale;
}

// Leaves out the time before there were enough faults to fit, when no price could give a call.
Hours usable_time(const Project& project, const History& history, const Replay& replayed) {
  if (project.growth) return project.calendar.between(replayed.from, replayed.to);
  if (history.faults.size() < estimator::least_faults_to_fit) return Hours{0};
  const Instant learned = history.faults[estimator::least_faults_to_fit - 1].opened;
  return project.calendar.between(std::max(replayed.from, learned), replayed.to);
}

double calls_of(const Pace& pace) {
  return static_cast<double>(pace.replayed.coordinations.size());
}

Pace pace_of(const Project& present, double price, Replay replayed, Hours usable) {
  Pace pace{price, std::move(replayed)};
  if (calls_of(pace) > 0) pace.every = usable / calls_of(pace);
  const RuleCost& advised = pace.replayed.costs.front();
  pace.cost = advised.cost;
  pace.cost_at_present_prices =
      advised.cost + (present.costs.switching - price) * present.team_size * advised.coordinations;
  return pace;
}

// Narrows down the prices between one that called too often and one that called too seldom.
class PriceSearch {
 public:
  explicit PriceSearch(double wanted_calls) : wanted_calls_(wanted_calls) {}

  // Returns nullopt once no price is left to try.
  std::optional<double> after(const Pace& tried) {
    const double calls = calls_of(tried);
    (calls > wanted_calls_ ? too_cheap_ : too_dear_) = tried.switch_hours;
    // A cycle's length grows roughly as the square root of the price.
    const double factor = std::pow(std::max(calls, 0.5) / wanted_calls_, 2);
    const double guess = std::max(tried.switch_hours, least_price) * factor;
    const double middle =
        std::sqrt(std::max(too_cheap_, least_price) * std::min(too_dear_, most_price));
    for (const double candidate : {guess, middle}) {
      const double price = to_two_digits(std::clamp(candidate, least_price, most_price));
      if (too_cheap_ < price && price < too_dear_) return price;
    }
    return std::nullopt;
  }

 private:
  double wanted_calls_;
  double too_cheap_ = 0;
  double too_dear_ = 2 * most_price;
};

}  // namespace

Calibration calibrate(const Project& project, const History& history, Instant from, Hours every) {
  Calibration result{.wanted = every};
  std::optional<Replay> as_configured = replay(project, history, from, {}, Pricing::advice_only);
  if (!as_configured) return result;
  result.usable = usable_time(project, history, *as_configured);
  const double wanted_calls = result.usable / every;
  if (wanted_calls < least_cycles_to_calibrate) return result;

  const auto miss = [&](const Pace& pace) { return std::abs(calls_of(pace) - wanted_calls); };
  Pace tried = pace_of(project, project.costs.switching, std::move(*as_configured), result.usable);
  result.present = result.nearest = tried;
  PriceSearch search(wanted_calls);
  Project repriced = project;
  for (int replays = 1;
       replays < most_replays && miss(tried) > std::max(0.5, close_enough * wanted_calls);
       ++replays) {
    const std::optional<double> price = search.after(tried);
    if (!price) break;
    repriced.costs.switching = *price;
    tried = pace_of(project, *price, *replay(repriced, history, from, {}, Pricing::advice_only),
                    result.usable);
    if (miss(tried) < miss(*result.nearest)) result.nearest = tried;
  }
  result.outcome = miss(*result.nearest) <= furthest_miss * wanted_calls
                       ? Calibration::Outcome::found
                       : Calibration::Outcome::no_price;
  return result;
}

}  // namespace regroup
