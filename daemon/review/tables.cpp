#include "daemon/review/tables.hpp"

#include <fmt/core.h>

#include <cmath>

#include "connectors/base/text.hpp"

namespace regroup {

std::string figure(const JsonView& number) {
  return number.number() ? rounded(*number.number()) : "-";
}

TextRows input_rows(const JsonView& reasons) {
  TextRows rows{{"Input", "Value", "Origin"}};
  for (const JsonView& input : reasons["inputs"].items()) {
    const JsonView value = input["value"];
    rows.push_back(
        {input["name"].text(), value.present() && !value.number() ? value.text() : figure(value),
         input["origin"].text() + (input["events"].present()
                                       ? " from " + counted(*input["events"].integer(), "event")
                                       : "")});
  }
  return rows;
}

TextRows sensitivity_rows(const JsonView& reasons) {
  TextRows rows{{"Threshold if this price were", "Halved", "Doubled"}};
  for (const JsonView& price : reasons["sensitivity"].items())
    rows.push_back(
        {"costs." + price["key"].text(), figure(price["halved"]), figure(price["doubled"])});
  return rows;
}

TextRows rule_rows(const std::vector<RuleCost>& costs) {
  TextRows rows{
      {"Rule", "Coordinations", "Open fault-weeks", "Modelled cost", "Times the best cap"}};
  const double best = costs.back().cost;
  for (const RuleCost& rule : costs) {
    rows.push_back({rule.label, grouped(rule.coordinations),
                    grouped(std::llround(rule.fault_weeks)), grouped(std::llround(rule.cost)),
                    best > 0 ? fmt::format("{:.2f}", rule.cost / best) : "-"});
  }
  return rows;
}

std::vector<bool> numeric_columns(const TextRows& rows) {
  std::vector<bool> numeric(rows.front().size(), true);
  for (const auto& row : std::span(rows).subspan(1)) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      numeric[i] = numeric[i] && (row[i].empty() || row[i] == "-" ||
                                  parse_number(replace_all(replace_all(row[i], ",", ""), "%", "")));
    }
  }
  return numeric;
}

std::string class_label(const JsonView& count_class) {
  const std::string least = count_class["least"].text();
  std::string most = count_class["most"].text();
  if (most.empty()) return least + "+";
  if (least == most) return most;
  return least == "0" ? "≤" + most : least + "–" + most;
}

}  // namespace regroup
