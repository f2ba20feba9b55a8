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
  cancelled,
  pull_request
};

// Which program wrote a file, and where it keeps what.
struct Layout {
  const ExportFormat* format = &mapped_format();
  FaultColumn fault_column = FaultColumn::none;
  CsvRow header;
  std::multimap<Column, std::size_t> columns;  // Labels may fill several.

  [[nodiscard]] bool is_native() const { return fault_column == FaultColumn::kind; }
  [[nodiscard]] bool has(Column column) const { return columns.contains(column); }
  // The first value that is not empty.
  [[nodiscard]] std::string_view value(const CsvRow& row, Column column) const;
  // The same, but empty too where a script wrote a word for nothing, such as "null".
  [[nodiscard]] std::string_view stated(const CsvRow& row, Column column) const;
  // The first heading that has no role; empty if all have one.
  [[nodiscard]] std::string_view unused_heading() const;
};

// The names that --columns takes, for headings of the user's own.
using ColumnMap = std::map<Column, std::string>;
// Reads ROLE=HEADING pairs. Throws InputError.
[[nodiscard]] ColumnMap read_column_map(const std::vector<std::string>& pairs);

// Returns nullopt for a row that is no known header. Throws RowError for one that lacks a column.
[[nodiscard]] std::optional<Layout> recognise_header(const CsvRow& row, const ColumnMap& mapped);

// For a row that is no known header but has several known headings: what it lacks. Else empty.
[[nodiscard]] std::string lack_of_header(const CsvRow& row);

}  // namespace regroup
