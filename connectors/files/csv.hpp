#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace regroup {

inline constexpr std::size_t most_csv_row_bytes = std::size_t{4} << 20U;

using CsvRow = std::vector<std::string>;

// An error in one row. The caller adds the file name and the line.
class RowError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Reads RFC 4180 rows from text with LF line ends, which may come in pieces.
class CsvReader {
 public:
  // Replaces its argument by the next piece of text; false at the end.
  using Refill = std::function<bool(std::string&)>;

  CsvReader(std::string text, char delimiter, Refill refill = nullptr)
      : text_(std::move(text)), delimiter_(delimiter), refill_(std::move(refill)) {}

  // The next row that is not blank, with its fields trimmed; false at the end. Throws RowError.
  bool next(CsvRow& row);
  // The line on which the last row began.
  [[nodiscard]] long long line() const { return row_line_; }

 private:
  int take();
  int read_field(std::string& field);
  int read_quoted(std::string& field);

  std::string text_;
  std::size_t position_ = 0;
  char delimiter_;
  Refill refill_;
  long long line_ = 1;
  long long row_line_ = 1;
  std::size_t row_bytes_ = 0;
};

// One row with its line end. A field that a spreadsheet would take for a formula gets an apostrophe
// before it.
[[nodiscard]] std::string csv_line(const CsvRow& row);
// Removes the apostrophe that csv_line puts before a formula.
[[nodiscard]] std::string_view without_formula_guard(std::string_view field);
// "291" for "291.0", as a spreadsheet or a data frame writes a whole number.
[[nodiscard]] std::string_view without_zero_fraction(std::string_view field);

}  // namespace regroup
