#pragma once

#include <array>
#include <span>
#include <string_view>

namespace regroup {

// The column that tells faults from other rows.
enum class FaultColumn { kind, type, labels, severity, none };

// How to recognise and read one program's exports. Headings are written as in vocabulary.hpp.
struct ExportFormat {
  std::string_view name;
  std::array<std::string_view, 3> signs;  // The header must have a heading from each list.
  std::string_view id;
  FaultColumn fault_column = FaultColumn::type;  // `none`: use any column the file has.
  std::string_view closed;     // Where the usual headings of the closing time do not fit.
  std::string_view cancelled;  // A second closing time, for issues that were given up.
  bool in_utc = false;
  bool pads_ids = false;             // Ids have leading zeros, which a spreadsheet drops.
  bool resolved_is_open = false;     // A resolved issue still awaits verification.
  bool clears_closing_time = false;  // Reopening clears the time, so a time means closed.
};

// A file has the first format whose `signs` match its header.
[[nodiscard]] std::span<const ExportFormat> export_formats();
// The format of a file whose columns are known only from --columns.
[[nodiscard]] const ExportFormat& mapped_format();

}  // namespace regroup
