#include "connectors/files/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

constexpr int end_of_text = -1;

bool looks_like_formula(std::string_view field) {
  const std::size_t first = field.find_first_not_of("' ");
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(field[first]) != std::string_view::npos;
}

}  // namespace

int CsvReader::take() {
  while (position_ == text_.size()) {
    if (!refill_ || !refill_(text_)) {
      position_ = text_.size();
      return end_of_text;
    }
    position_ = 0;
  }
  if (++row_bytes_ > most_csv_row_bytes) {
    throw RowError(fmt::format("the row is over {} MiB long; look for a quote that is never closed",
                               most_csv_row_bytes >> 20U));
  }
  line_ += text_[position_] == '\n' ? 1 : 0;
  return static_cast<unsigned char>(text_[position_++]);
}

// Returns the character after the closing quote.
int CsvReader::read_quoted(std::string& field) {
  for (int c = take(); c != end_of_text; c = take()) {
    if (c == '"' && (c = take()) != '"') return c;
    field += static_cast<char>(c);
  }
  throw RowError("a quote is never closed; close it, and double any quote inside the field");
}

// Returns the character that ended the field.
int CsvReader::read_field(std::string& field) {
  const auto ends_field = [this](int c) {
    return c == delimiter_ || c == '\n' || c == end_of_text;
  };
  int c = take();
  while (c == ' ') c = take();
  if (c == '"') {
    c = read_quoted(field);
    std::string blanks;
    for (; c == ' '; c = take()) blanks += ' ';
    if (!ends_field(c)) {
      // If the field spans lines, a stray quote has probably swallowed several rows.
      if (field.find('\n') != std::string::npos)
        throw RowError(
            "a quote opens here and closes in the middle of a later line; close it, and double any "
            "quote inside the field");
      field = '"' + field + '"' + blanks;
    }
  }
  for (; !ends_field(c); c = take()) field += static_cast<char>(c);
  if (const std::string_view trimmed = trim(field); trimmed.size() != field.size())
    field = std::string(trimmed);
  return c;
}

bool CsvReader::next(CsvRow& row) {
  for (int end = '\n'; end != end_of_text;) {
    row.clear();
    row_line_ = line_;
    row_bytes_ = 0;
    do {
      if (row.size() > 20'000)
        throw RowError("the row has over 20,000 fields; check that this is a CSV file");
      end = read_field(row.emplace_back());
    } while (end == delimiter_);
    if (std::any_of(row.begin(), row.end(),
                    [](const std::string& field) { return !field.empty(); }))
      return true;
  }
  return false;
}

std::string csv_line(const CsvRow& row) {
  std::string line;
  for (const std::string& field : row) {
    if (&field != row.data()) line += ',';
    const std::string guarded = looks_like_formula(field) ? "'" + field : field;
    // Quote semicolons and tabs too, since some spreadsheets split on them.
    line += field.find_first_of(",;\t\"\r\n") == std::string::npos
                ? guarded
                : '"' + replace_all(guarded, "\"", "\"\"") + '"';
  }
  return line + '\n';
}

std::string_view without_formula_guard(std::string_view field) {
  return field.starts_with('\'') && looks_like_formula(field) ? field.substr(1) : field;
}

std::string_view without_zero_fraction(std::string_view field) {
  Scanner text(field);
  const std::string_view number = text.take_any(Scanner::digits);
  // Three zeros may be a group of thousands.
  const bool is_whole = (text.take(".0") || text.take(",0")) && (text.done() || text.rest() == "0");
  return is_whole && !number.empty() ? number : field;
}

}  // namespace regroup
