#include "connectors/files/workbook_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/workbook.hpp"
#include "connectors/files/xml.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_columns = 16'384;  // Excel's own limit.

// The index of the column in a reference such as "AB12". A cell without one follows the last.
std::size_t column_of(const pugi::xml_node& cell, std::size_t next) {
  std::size_t number = 0;
  Scanner reference(cell.attribute("r").value());
  for (const char letter : reference.take_any("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    number = std::min(number * 26 + (letter - 'A' + 1), most_columns + 1);
  return number == 0 ? next : number - 1;
}

bool holds_time(Column column) {
  return column == Column::created || column == Column::updated || column == Column::closed ||
         column == Column::category_changed || column == Column::cancelled;
}

class WorkbookTable final : public IssueTable {
 public:
  WorkbookTable(const std::filesystem::path& path, const ColumnMap& mapped, long long& line)
      : book_(path) {
    std::string lack;
    for (const Workbook::Sheet& sheet : book_.visible_sheets()) {
      sheet_ = book_.read_part(sheet.part);
      sheet_name_ = sheet.name;
      next_row_ = child_named(sheet_.document_element(), "sheetdata").first_child();
      row_number_ = 0;
      CsvRow row;
      for (int above = 0; above < most_rows_above_header && read_row(row, line); ++above) {
        if (std::optional<Layout> layout = recognise_header(row, mapped)) {
          layout_ = std::move(*layout);
          return;
        }
        if (lack.empty()) lack = lack_of_header(row);
      }
    }
    line = 1;
    throw RowError(lack.empty() ? "no sheet has a known header; name its columns, as --columns "
                                  "id=Key,created=Opened,closed=Fixed"
                                : lack);
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] std::string_view syntax() const override { return "XLSX"; }
  [[nodiscard]] std::string note() const override {
    if (book_.visible_sheets().size() == 1) return "";
    return fmt::format("Only the sheet \"{}\" was read; to import another, save it by itself.",
                       sheet_name_);
  }

  bool next(CsvRow& row, long long& place) override {
    do {
      if (!read_row(row, place)) return false;
    } while (row == layout_.header);
    row.resize(layout_.header.size());
    // A column's role says that it holds times, since exports often give a day number no format.
    for (const auto& [column, index] : layout_.columns) {
      if (holds_time(column)) row[index] = book_.as_time(row[index]);
    }
    return true;
  }

 private:
  // The next row that is not blank, up to its last value.
  bool read_row(CsvRow& row, long long& place) {
    for (row.clear(); row.empty() && !next_row_.empty(); next_row_ = next_row_.next_sibling()) {
      place = row_number_ = next_row_.attribute("r").as_uint(row_number_ + 1);
      std::size_t next_column = 0;
      std::size_t bytes = 0;
      for (const pugi::xml_node& cell : next_row_.children()) {
        const std::size_t column = column_of(cell, next_column);
        next_column = column + 1;
        const std::string text(trim(book_.text_of(cell)));
        if (text.empty()) continue;
        bytes += text.size();
        if (column >= most_columns || bytes > most_csv_row_bytes) {
          throw RowError(fmt::format("the row has over {} columns or {} MiB; export fewer columns",
                                     grouped(most_columns), most_csv_row_bytes >> 20U));
        }
        row.resize(std::max(row.size(), next_column));
        row[column] = text;
      }
    }
    return !row.empty();
  }

  Workbook book_;
  pugi::xml_document sheet_;
  std::string sheet_name_;
  pugi::xml_node next_row_;
  unsigned row_number_ = 0;
  Layout layout_;
};

}  // namespace

std::unique_ptr<IssueTable> open_workbook_table(const std::filesystem::path& path,
                                                const ColumnMap& mapped, long long& line) {
  return std::make_unique<WorkbookTable>(path, mapped, line);
}

}  // namespace regroup
