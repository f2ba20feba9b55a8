#pragma once

#include <span>

#include "daemon/advisor/advisor.hpp"
#include "daemon/advisor/replay.hpp"
#include "daemon/store/journal.hpp"
#include "daemon/web/chart.hpp"

// The report's charts. A chart with nothing to show has no points.
namespace regroup {

// All open faults, and the counted ones against the threshold. Where the backlog or the time before
// the start dwarfs the count,
// a second chart shows the count alone. Before the first recommendation, thresholds come from
// `replayed`.
[[nodiscard]] std::vector<Chart> history_charts(const Project& project, const History& history,
                                                const Advice& advice,
                                                std::span<const Recommendation> recommendations,
                                                const std::optional<Replay>& replayed);
// The thresholds up to the last planned release, with the forecast marked.
[[nodiscard]] Chart plan_chart(const Advice& advice, const std::optional<Forecast>& forecast);
[[nodiscard]] Chart release_fit_chart(const ReleaseAccount& process);
[[nodiscard]] Chart fault_fit_chart(const Project& project, const History& history,
                                    const Advice& advice);
[[nodiscard]] Chart replay_chart(const Project& project, const Replay& replayed);

}  // namespace regroup
