#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "connectors/files/csv.hpp"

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
  category_changed
};

// Which program wrote a CSV file, and where it keeps what.
struct Layout {
  enum class Format { native, jira, redmine, gitlab, bugzilla, azure_devops, custom };

  Format format = Format::custom;
  CsvRow header;
  std::multimap<Column, std::size_t> columns;  // Labels may fill several.
  bool in_utc = false;

  [[nodiscard]] std::string_view name() const;
  [[nodiscard]] bool has(Column column) const { return columns.contains(column); }
  // The first value that is not empty.
  [[nodiscard]] std::string_view value(const CsvRow& row, Column column) const;
};

// The names that --columns takes, for headings of the user's own.
using ColumnMap = std::map<Column, std::string>;
// Reads ROLE=HEADING pairs. Throws InputError.
[[nodiscard]] ColumnMap read_column_map(const std::vector<std::string>& pairs);

// Returns nullopt for a row that is no known header. Throws RowError for one that lacks a column.
[[nodiscard]] std::optional<Layout> recognise_header(const CsvRow& row, const ColumnMap& mapped);

}  // namespace regroup
