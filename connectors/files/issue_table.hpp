#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "connectors/base/text_file.hpp"
#include "connectors/files/layout.hpp"

namespace regroup {

inline constexpr int most_rows_above_header = 20;

// A history file as rows under a header, whatever its syntax.
class IssueTable {
 public:
  virtual ~IssueTable() = default;

  [[nodiscard]] virtual const Layout& layout() const = 0;
  // Returns false at the end. Sets `place` to the row's line, or to its number in a JSON list, even
  // when throwing RowError.
  virtual bool next(CsvRow& row, long long& place) = 0;
  [[nodiscard]] virtual std::string_view syntax() const { return "CSV"; }
  // What the user should know about the file; mostly empty.
  [[nodiscard]] virtual std::string note() const { return ""; }
};

// Detects the syntax from the content, and finds the header. Throws RowError, and sets `line` to
// the line of the error.
[[nodiscard]] std::unique_ptr<IssueTable> open_issue_table(TextReader& file,
                                                           const ColumnMap& mapped,
                                                           long long& line);

}  // namespace regroup
