#pragma once

#include <array>
#include <span>
#include <string_view>

namespace regroup {

// What tells a fault from other rows.
enum class FaultColumn { kind, type, labels, severity, none };

// What sets one program's files apart. Headings are written as in vocabulary.hpp.
struct ExportFormat {
  std::string_view name;
  std::array<std::string_view, 3> signs;  // Its header has one heading of each of these lists.
  std::string_view id;
  FaultColumn fault_column = FaultColumn::type;  // With `none`, whichever the file has.
  std::string_view closed;     // Where the usual headings of the closing time do not fit.
  std::string_view cancelled;  // A second closing time, for issues that were given up.
  bool in_utc = false;
  bool pads_ids = false;             // With zeros, which a spreadsheet drops.
  bool resolved_is_open = false;     // It still waits for a check.
  bool clears_closing_time = false;  // On reopening, so that the time tells what a status means.
};

// The first whose signs fit is the file's.
[[nodiscard]] std::span<const ExportFormat> export_formats();
// For a header that only --columns explains.
[[nodiscard]] const ExportFormat& mapped_format();

}  // namespace regroup
