#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/advisor/explanation.hpp"

// An explanation in words, for the terminal and the page alike.
namespace regroup {

// "2026-10-01 09:30 CEST"
[[nodiscard]] std::string local_minute(Instant at, const TimeZone& zone);
// "release 12 of 200", or "release 12".
[[nodiscard]] std::string release_phrase(int release, std::optional<int> modules);

// When the next call is likely, and what is left of a plan.
[[nodiscard]] std::vector<std::string> outlook_sentences(const Explanation& explanation,
                                                         const TimeZone& zone);
// How the model's own threshold relates to `threshold`, the one that calls go by.
[[nodiscard]] std::vector<std::string> derivation_sentences(const Explanation& explanation,
                                                            std::optional<double> threshold);
[[nodiscard]] std::vector<std::string> release_sentences(const ReleaseAccount& process);
[[nodiscard]] std::vector<std::string> growth_sentences(const GrowthAccount& growth);

// A sentence without its full stop.
[[nodiscard]] std::string forecast_phrase(const Forecast& next, bool at_planning,
                                          const TimeZone& zone);

}  // namespace regroup
