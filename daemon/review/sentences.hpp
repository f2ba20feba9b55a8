#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/base/json.hpp"
#include "daemon/advisor/rule_costs.hpp"

// A standing and a recommendation's reasons in words, for the terminal and the report alike.
namespace regroup {

using TextRows = std::vector<std::vector<std::string>>;  // The first row holds the headings.

// "release 12 of 200", or "release 12".
[[nodiscard]] std::string release_phrase(long long release, std::optional<long long> modules);
// A number for people, or "-" for an unknown one.
[[nodiscard]] std::string figure(const JsonView& number);

[[nodiscard]] std::string verdict(const JsonView& standing, const TimeZone& zone);
// How old the data is, and what is wrong with sources and channels.
[[nodiscard]] std::vector<std::string> health_sentences(const JsonView& standing,
                                                        const TimeZone& zone, Instant now);
// Takes a standing or reasons: the kind of threshold, its range, and what lies ahead.
[[nodiscard]] std::vector<std::string> threshold_sentences(const JsonView& advice,
                                                           const TimeZone& zone);

[[nodiscard]] std::vector<std::string> release_sentences(const JsonView& process);
[[nodiscard]] std::vector<std::string> growth_sentences(const JsonView& growth);
[[nodiscard]] TextRows input_rows(const JsonView& reasons);
[[nodiscard]] TextRows sensitivity_rows(const JsonView& reasons);
[[nodiscard]] TextRows rule_rows(const std::vector<RuleCost>& costs);
inline constexpr std::string_view modelled_cost_caveat =
    "These are modelled person-hours at the assumed prices, for stopping and for faults left open. "
    "They are not hours that anyone was seen to save.";
// Which columns hold only numbers.
[[nodiscard]] std::vector<bool> numeric_columns(const TextRows& rows);
// "≤12", "13–15" or "21+", for one class of the chi-square test.
[[nodiscard]] std::string class_label(const JsonView& count_class);

}  // namespace regroup
