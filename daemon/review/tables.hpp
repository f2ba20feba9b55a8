#pragma once

#include <string>
#include <vector>

#include "connectors/base/json.hpp"
#include "daemon/advisor/rule_costs.hpp"

// The tables that the terminal and the report share.
namespace regroup {

using TextRows = std::vector<std::vector<std::string>>;  // The first row holds the headings.

// A number for people, or "-" for an unknown one.
[[nodiscard]] std::string figure(const JsonView& number);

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
