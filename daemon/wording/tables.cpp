#include "daemon/wording/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "connectors/base/text.hpp"
#include "daemon/wording/call_sentences.hpp"

namespace regroup {

std::string figure(std::optional<double> number) { return number ? rounded(*number) : "-"; }

std::string faults_figure(std::optional<int> faults, std::optional<double> weight) {
  return figure(faults) + (weight ? " (weigh " + rounded(*weight) + ")" : "");
}

std::string threshold_figure(std::optional<double> threshold) {
  return threshold ? rounded(whole_threshold(*threshold)) : "-";
}

TextRows fault_rows(std::span<const WorkItem> items) {
  TextRows rows{{"Fault", "Place", "Urgent", "Priority", "Weight", "Age", "Assignee", "Title"}};
  for (const WorkItem& item : items) {
    rows.push_back({item.label, item.closed_at ? "closed" : std::string(name_of(item.place)),
                    item.urgent ? "urgent" : "", item.priority,
                    item.weight ? rounded(*item.weight) : "", item.age, item.assignee, item.title});
  }
  for (auto column = std::ssize(rows.front()) - 1; column > 0; --column) {
    if (std::any_of(rows.begin() + 1, rows.end(),
                    [&](const auto& row) { return !row[column].empty(); }))
      continue;
    for (auto& row : rows) row.erase(row.begin() + column);
  }
  return rows;
}

TextRows past_call_rows(std::span<const CallRecord> calls, const Project& project) {
  TextRows rows{{"Result", "Called", "Lasted", "Ending", "Answered by"}};
  for (auto call = calls.rbegin(); call != calls.rend(); ++call) {
    rows.push_back({past_call_result({call->opened, *call->ended, *call->outcome, call->progress}),
                    project.local_date(call->opened), format_span(*call->ended - call->opened),
                    std::string(ending_phrase(*call->outcome)), answers_phrase(call->answers)});
  }
  return rows;
}

std::string answers_phrase(std::span<const Answer> answers) {
  std::vector<std::string> said;
  for (const Answer& answer : answers) {
    std::string phrase = fmt::format("{} ({})", answer.who, name_of(answer.kind));
    if (!is_one_of(phrase, said)) said.push_back(std::move(phrase));
  }
  return join(said, ", ");
}

TextRows before_and_after_rows(const BeforeAndAfter& observed, const Project& project) {
  TextRows rows{{"Observed", "Before the first call", "Since"},
                {"From"},
                {"To"},
                {"Faults opened"},
                {"Open faults, on average"},
                {"Open faults at the end"},
                {"Still open after four weeks"},
                {"Median time to close"}};
  for (const ObservedPeriod& period : {observed.before, observed.after}) {
    const std::optional<double> share = period.open_after_four_weeks;
    auto row = rows.begin();
    for (const std::string& cell :
         {project.local_date(period.from), project.local_date(period.to), grouped(period.opened),
          grouped(std::llround(period.mean_open)), grouped(period.open_at_end),
          share ? fmt::format("{:.0f}%", 100 * *share) : "not known",
          period.median_time_to_close ? format_span(*period.median_time_to_close)
          : period.opened > 0         ? "over half still open"
                                      : "not known"})
      (++row)->push_back(cell);
  }
  return rows;
}

TextRows input_rows(const Provenance& provenance) {
  TextRows rows{{"Input", "Value", "Origin"}};
  for (const Input& input : provenance.inputs) {
    const auto text = []<typename Value>(const Value& value) -> std::string {
      if constexpr (std::is_arithmetic_v<Value>)
        return rounded(static_cast<double>(value));
      else
        return value;
    };
    rows.push_back({input.name, input.value ? std::visit(text, *input.value) : "-",
                    std::string(name_of(input.origin)) +
                        (input.events ? " from " + counted(*input.events, "event") : "")});
  }
  return rows;
}

TextRows sensitivity_rows(const Explanation& explanation) {
  TextRows rows{{"Threshold if this price were", "Halved", "Doubled"}};
  for (const Sensitivity& price : explanation.sensitivity)
    rows.push_back(
        {"costs." + price.key, threshold_figure(price.halved), threshold_figure(price.doubled)});
  return rows;
}

TextRows class_rows(const ReleaseAccount& process) {
  TextRows rows{{"Releases in a period", "Periods observed", "Expected if Poisson"}};
  for (const estimator::CountClass& row : process.classes)
    rows.push_back({class_label(row), grouped(row.observed), rounded(row.expected)});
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

std::string class_label(const estimator::CountClass& count_class) {
  const int least = count_class.least;
  const std::optional<int> most = count_class.most;
  if (!most) return fmt::format("{}+", least);
  if (least == most) return std::to_string(least);
  return least == 0 ? fmt::format("≤{}", *most) : fmt::format("{}–{}", least, *most);
}

}  // namespace regroup
