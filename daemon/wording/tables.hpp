#pragma once

#include <span>
#include <string>
#include <vector>

#include "connectors/channels/work_item.hpp"
#include "daemon/advisor/explanation.hpp"
#include "daemon/report/before_and_after.hpp"
#include "daemon/report/call_record.hpp"

// The tables that the terminal and the report share.
namespace regroup {

using TextRows = std::vector<std::vector<std::string>>;  // The first row holds the headings.

// A number for people, or "-" for an unknown one.
[[nodiscard]] std::string figure(std::optional<double> number);

// "7", or where weights are set "7 (weigh 18.5)".
[[nodiscard]] std::string faults_figure(std::optional<int> faults, std::optional<double> weight);
// A threshold as the whole count that meets it.
[[nodiscard]] std::string threshold_figure(std::optional<double> threshold);

// A column that would be empty throughout is left out.
[[nodiscard]] TextRows fault_rows(std::span<const WorkItem> items);
// The newest first. The calls must have ended.
[[nodiscard]] TextRows past_call_rows(std::span<const CallRecord> calls, const Project& project);
// "Ana (ack), Ben (done)"
[[nodiscard]] std::string answers_phrase(std::span<const Answer> answers);
[[nodiscard]] TextRows before_and_after_rows(const BeforeAndAfter& observed,
                                             const Project& project);
[[nodiscard]] TextRows input_rows(const Provenance& provenance);
[[nodiscard]] TextRows sensitivity_rows(const Explanation& explanation);
[[nodiscard]] TextRows class_rows(const ReleaseAccount& process);
// Which columns hold only numbers.
[[nodiscard]] std::vector<bool> numeric_columns(const TextRows& rows);
// "≤12", "13–15" or "21+", for one class of the chi-square test.
[[nodiscard]] std::string class_label(const estimator::CountClass& count_class);

}  // namespace regroup
