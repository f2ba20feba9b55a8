#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "connectors/event.hpp"
#include "connectors/files/csv.hpp"

namespace regroup {

struct HistoryFileOptions {
  enum class DateOrder { unknown, day_first, month_first, year_first };

  std::vector<std::string> columns;  // ROLE=HEADING
  std::vector<std::string> bug_types;
  std::vector<std::string> release_types;
  std::vector<std::string> closed_statuses;
  std::vector<std::string> open_statuses;
  DateOrder date_order = DateOrder::unknown;
  std::optional<TimeZone> zone;
  TimeZone usual_zone;  // For a format that implies no time zone.
  std::string encoding;
};

struct HistoryFileSummary {
  std::string format;
  std::string syntax;  // "CSV", "JSON" or "XLSX".
  long long rows = 0;
  long long releases = 0;
  long long faults = 0;
  long long open_faults = 0;
  std::map<std::string, long long> skipped;  // By reason.
  std::vector<std::string> notes;            // What had to be assumed.
  std::string why_no_bugs;  // Set if the file has types, and none of them gave an event.
};

// Reads native CSV or a tracker's export, and hands over each event once. `take` may throw
// RowError. Throws InputError, naming the line; some events may have been handed over by then.
HistoryFileSummary read_history_file(const std::filesystem::path& path,
                                     const HistoryFileOptions& options,
                                     const std::function<void(const Event&)>& take);

}  // namespace regroup
