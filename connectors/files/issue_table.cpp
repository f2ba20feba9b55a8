#include "connectors/files/issue_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "connectors/base/text.hpp"
#include "connectors/files/foreign_format.hpp"
#include "connectors/files/github_issues.hpp"

namespace regroup {
namespace {

constexpr std::size_t head_bytes = std::size_t{256} << 10U;

class CsvTable : public IssueTable {
 public:
  CsvTable(Layout layout, CsvReader rows) : layout_(std::move(layout)), rows_(std::move(rows)) {
    if (layout_.is_native()) return;
    // Some columns are optional, so a short row may lack them.
    for (const auto& [column, place] : layout_.columns) {
      if (column != Column::priority && column != Column::resolution &&
          column != Column::assignee && column != Column::url)
        least_width_ = std::max(least_width_, place + 1);
    }
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }

  bool next(CsvRow& row, long long& place) override {
    const CsvRow& header = layout_.header;
    while (read_row(row, place)) {
      while (row.size() > header.size() && row.back().empty()) row.pop_back();
      // Skip a repeated header, as in files that were concatenated.
      if (row.size() == header.size() && std::equal(row.begin() + 1, row.end(), header.begin() + 1))
        continue;
      if (row.size() <= header.size() && row.size() >= least_width_) return true;
      throw RowError(
          fmt::format("the row has {} where the header has {}; quote a field that holds the "
                      "separator, or remove a line that is no data",
                      counted(static_cast<long long>(row.size()), "field"), header.size()));
    }
    return false;
  }

 private:
  bool read_row(CsvRow& row, long long& line) {
    try {
      const bool found = rows_.next(row);
      line = rows_.line();
      return found;
    } catch (const RowError&) {
      line = rows_.line();
      throw;
    }
  }

  Layout layout_;
  CsvReader rows_;
  std::size_t least_width_ = 0;
};

bool probe_row(CsvReader& probe, CsvRow& row) {
  try {
    return probe.next(row);
  } catch (const RowError&) {
    return false;  // Try the next delimiter.
  }
}

// The delimiter is the one under which a known header appears.
std::unique_ptr<IssueTable> open_csv_table(std::string head, TextReader& file,
                                           const ColumnMap& mapped, long long& line) {
  std::string lack;
  long long line_of_lack = 1;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    CsvReader probe(head, delimiter);
    CsvRow row;
    for (int above = 0; above < most_rows_above_header && probe_row(probe, row); ++above) {
      line = probe.line();
      if (std::optional<Layout> layout = recognise_header(row, mapped)) {
        CsvReader rows(std::move(head), delimiter,
                       [&file](std::string& piece) { return file.read(piece); });
        for (int skipped = 0; skipped <= above; ++skipped) rows.next(row);
        return std::make_unique<CsvTable>(std::move(*layout), std::move(rows));
      }
      if (!lack.empty()) continue;
      lack = lack_of_header(row);
      if (!lack.empty()) line_of_lack = line;
    }
  }
  line = line_of_lack;
  if (const std::string_view format = text_format(head); !format.empty())
    throw RowError(fmt::format("this is {}, not CSV; export the issues as CSV or .xlsx", format));
  if (!lack.empty()) throw RowError(lack);
  if (const std::size_t list = head.find("\n[");
      list != std::string::npos && text_format(head.substr(list)) == "JSON")
    throw RowError("this looks like JSON with other text above it; remove that text");
  throw RowError(
      fmt::format("{}; the first line should be kind,id,at,closed_at,title, or the header of a "
                  "tracker's export; for any other, name its columns, as --columns "
                  "id=Key,created=Opened,closed=Fixed",
                  trim(head).empty() ? "the file is empty" : "no known header was found"));
}

}  // namespace

std::unique_ptr<IssueTable> open_issue_table(TextReader& file, const ColumnMap& mapped,
                                             long long& line) {
  std::string head;
  for (std::string piece; head.size() < head_bytes && file.read(piece);) head += piece;
  if (text_format(head) == "JSON") return open_github_issues(std::move(head), file, mapped);
  const std::string first_line = head.substr(0, head.find('\n'));
  try {
    return open_csv_table(std::move(head), file, mapped, line);
  } catch (const RowError& error) {
    if (is_ascii(first_line) || !file.guessed_code_page()) throw;
    throw RowError(fmt::format(
        "the file is not UTF-8; name its code page with --encoding, such as CP932 (Japanese), "
        "CP1251 (Cyrillic), CP1250 (Central European), GB18030 or CP949 (Korean). Read as "
        "Windows-1252, {}",
        error.what()));
  }
}

}  // namespace regroup
