#include "estimator/release_fit.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace regroup::estimator {
namespace {

constexpr int release_window_weeks = 32;  // As long as the paper's own sample.
constexpr std::size_t least_gaps_in_window = 30;

// A pause is ten times the gap that nine in ten stay under, and never less than two weeks.
Hours find_pause_cap(std::span<const Hours> releases, Hours week) {
  std::vector<Hours> gaps;
  for (std::size_t i = releases.size() - 1; i > 0 && gaps.size() < 200; --i) {
    if (releases[i] > releases[i - 1]) gaps.push_back(releases[i] - releases[i - 1]);
  }
  if (gaps.empty()) return 2 * week;
  const auto ninth_decile = gaps.begin() + static_cast<std::ptrdiff_t>((gaps.size() - 1) * 9 / 10);
  std::nth_element(gaps.begin(), ninth_decile, gaps.end());
  return std::max(10 * *ninth_decile, 2 * week);
}

// Whole periods on a fixed grid, so that one more release leaves the counts as they were.
// The periods that a pause touches are left out.
std::vector<int> count_per_period(std::span<const Hours> releases, Hours period, Hours pause_cap) {
  const auto period_of = [period](Hours at) { return static_cast<long>(std::floor(at / period)); };
  std::vector<int> counts;
  bool whole = false;
  int count = 1;
  for (std::size_t i = 1; i < releases.size(); ++i, ++count) {
    const long passed = period_of(releases[i]) - period_of(releases[i - 1]);
    if (passed == 0) continue;
    const bool paused = releases[i] - releases[i - 1] > pause_cap;
    if (!paused) {
      if (whole) counts.push_back(count);
      counts.insert(counts.end(), passed - 1, 0);
    }
    whole = !paused;
    count = 0;
  }
  return counts;
}

}  // namespace

std::optional<ReleaseFit> fit_releases(const Timeline& timeline) {
  const std::span<const Hours> releases = timeline.releases;
  if (releases.size() < 2) return std::nullopt;
  ReleaseFit fit{.pause_cap = find_pause_cap(releases, timeline.week)};

  Hours span{0};
  std::size_t first = releases.size() - 1;
  for (; first > 0 &&
         (span < release_window_weeks * timeline.week || fit.gaps.size() < least_gaps_in_window);
       --first) {
    const Hours gap = releases[first] - releases[first - 1];
    fit.pauses += gap > fit.pause_cap ? 1 : 0;
    fit.gaps.push_back(std::min(gap, fit.pause_cap));
    span += fit.gaps.back();
  }
  if (span.count() <= 0) return std::nullopt;
  fit.mean = span / fit.gaps.size();

  // Weeks where there are enough, since they even out the days; several where releases are rare.
  const Hours unit =
      span >= (least_periods_to_test + 2) * timeline.week ? timeline.week : timeline.day;
  fit.period = unit * std::max(1.0, std::round(1.4 * fit.mean / unit));
  const std::vector<int> counts =
      count_per_period(releases.subspan(first), fit.period, fit.pause_cap);
  if (fit.gaps.size() >= least_gaps_to_test && counts.size() >= least_periods_to_test) {
    fit.tests = test_poisson(counts);
  }
  return fit;
}

}  // namespace regroup::estimator
