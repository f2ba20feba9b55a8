#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/files/csv.hpp"
#include "connectors/files/export_formats.hpp"

namespace regroup {

enum class Column {
  kind,
  id,
  title,
  type,
  labels,
  severity,
  status,
  category,
  created,
  updated,
  closed,
  category_changed,
  priority,
  resolution,
  assignee,
  url,
  cancelled,
  pull_request
};

// Which program wrote a file, and what each column holds.
struct Layout {
  const ExportFormat* format = &mapped_format();
  FaultColumn fault_column = FaultColumn::none;
  CsvRow header;
  std::multimap<Column, std::size_t> columns;  // Labels may fill several.

  [[nodiscard]] bool is_native() const { return fault_column == FaultColumn::kind; }
  [[nodiscard]] bool has(Column column) const { return columns.contains(column); }
  // The first value that is not empty.
  [[nodiscard]] std::string_view value(const CsvRow& row, Column column) const;
  // Like value(), but also empty for a placeholder such as "null".
  [[nodiscard]] std::string_view stated(const CsvRow& row, Column column) const;
  // The first heading that has no role; empty if all have one.
  [[nodiscard]] std::string_view unused_heading() const;
};

// The names that --columns takes, for headings of the user's own.
using ColumnMap = std::map<Column, std::string>;
// Reads ROLE=HEADING pairs. Throws InputError.
[[nodiscard]] ColumnMap read_column_map(const std::vector<std::string>& pairs);

// Returns nullopt if `row` is not a known header. Throws RowError for a known header that lacks a
// required column.
[[nodiscard]] std::optional<Layout> recognise_header(const CsvRow& row, const ColumnMap& mapped);

// Says what is missing from a row that has several known headings but is not a known header. Empty
// for any other row.
[[nodiscard]] std::string lack_of_header(const CsvRow& row);

}  // namespace regroup
