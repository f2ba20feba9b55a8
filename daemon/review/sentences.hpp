#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/base/json.hpp"

// A standing and a recommendation's reasons in words, for the terminal and the report alike.
namespace regroup {

// "release 12 of 200", or "release 12".
[[nodiscard]] std::string release_phrase(long long release, std::optional<long long> modules);

[[nodiscard]] std::string verdict(const JsonView& standing, const TimeZone& zone);
// How old the data is, and what is wrong with sources and channels.
[[nodiscard]] std::vector<std::string> health_sentences(const JsonView& standing,
                                                        const TimeZone& zone, Instant now);
// Takes a standing or reasons: the kind of threshold, its range, and what lies ahead.
[[nodiscard]] std::vector<std::string> threshold_sentences(const JsonView& advice,
                                                           const TimeZone& zone);

[[nodiscard]] std::vector<std::string> release_sentences(const JsonView& process);
[[nodiscard]] std::vector<std::string> growth_sentences(const JsonView& growth);

}  // namespace regroup
