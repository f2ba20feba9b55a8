#pragma once

#include "connectors/base/json.hpp"
#include "daemon/advisor/calibration.hpp"
#include "daemon/advisor/replay.hpp"
#include "daemon/report/call_record.hpp"
#include "daemon/report/check_result.hpp"
#include "daemon/report/journal_entry.hpp"
#include "daemon/report/status.hpp"
#include "daemon/report/what_if.hpp"
#include "policy/staffing.hpp"

// The JSON that programs read, as text. Its fields are released: add, but never rename or remove.
namespace regroup {

[[nodiscard]] std::string json_text(const Status& status);
[[nodiscard]] std::string json_text(const std::vector<Status>& statuses);
[[nodiscard]] std::string json_text(const std::vector<JournalEntry>& entries);
[[nodiscard]] std::string json_text(const std::vector<CallRecord>& calls);
[[nodiscard]] std::string json_text(const ExplainedEntry& explained);
[[nodiscard]] std::string json_text(const PolicyAnswer& answer);
[[nodiscard]] std::string json_text(const std::vector<PolicyAnswer>& sweep);
[[nodiscard]] std::string json_text(const CheckResult& check);
[[nodiscard]] std::string json_text(const policy::StaffingPlan& plan, Hours deadline);
[[nodiscard]] std::string json_text(const Project& project, const std::optional<Replay>& replayed);
[[nodiscard]] std::string json_text(const Project& project, const Calibration& calibration);
// The fits behind the advice of this moment.
[[nodiscard]] std::string json_text(const Project& project, std::optional<double> threshold,
                                    const Explanation& explanation);

}  // namespace regroup
