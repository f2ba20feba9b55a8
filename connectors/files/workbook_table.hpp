#pragma once

#include <filesystem>
#include <memory>

#include "connectors/files/issue_table.hpp"

namespace regroup {

// The first visible sheet of an .xlsx file that has a known header. Throws InputError for the file,
// and RowError for the row that it sets `line` to.
[[nodiscard]] std::unique_ptr<IssueTable> open_workbook_table(const std::filesystem::path& path,
                                                              const ColumnMap& mapped,
                                                              long long& line);

}  // namespace regroup
