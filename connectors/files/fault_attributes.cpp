#include "connectors/files/fault_attributes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/vocabulary.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_attributes_named = 40;

// Removes the scope: "type::bug" gives "bug".
std::string_view label_name(std::string_view label) {
  return label.substr(label.find_last_of(":/") + 1);
}

// "kind/bug" and "bug :beetle:", but not "non-bug", "bugsnag" or "bug bash".
bool is_bug_label(const std::string& label) {
  if (is_among(label_name(label), bug_words)) return true;
  std::string letters = lowercase(label);
  std::replace_if(
      letters.begin(), letters.end(), [](char c) { return c < 'a' || c > 'z'; }, ' ');
  const std::vector<std::string> words = split(letters, ' ');
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (is_among(*word, "not|non|no|isn|isnt|kein|nicht|pas")) return false;
    if (is_among(*word, "bug|bugs|bugfix|bugreport|defect"))
      return word + 1 == words.end() || !is_among(word[1], "bash|bounty|tracker|free");
  }
  return false;
}

// Reads a JSON or Python list that holds names, or objects with a "name".
std::vector<std::string> labels_in_list(std::string_view cell) {
  const bool of_objects = cell.find('{') != std::string_view::npos;
  std::vector<std::string> labels;
  std::string_view previous;
  Scanner text(cell);
  for (text.take_until("\"'"); !text.done(); text.take_until("\"'")) {
    const std::string_view quote = text.rest().substr(0, 1);
    text.take(quote);
    const std::string_view word = text.take_until(quote);
    text.take(quote);
    if (!word.empty() && (!of_objects || previous == "name")) labels.emplace_back(word);
    previous = word;
  }
  return labels;
}

std::vector<std::string> labels_in_cell(std::string_view cell) {
  if (cell == "[]") return {};
  if (cell.starts_with("[{") || cell.starts_with("['") || cell.starts_with("[\""))
    return labels_in_list(cell);
  // If line ends separate the labels, a label may contain commas.
  if (cell.find('\n') != std::string_view::npos) return split(cell, '\n');
  return split(replace_all(replace_all(cell, ";", ","), "|", ","), ',');
}

}  // namespace

void require_fault_attributes(const Layout& layout, const HistoryFileOptions& options) {
  if (layout.fault_column != FaultColumn::none || matches_any("", options.bug_types)) return;
  // Every row counts as a bug in a pure bug tracker's export, and where the user chose the columns.
  const bool only_bugs =
      layout.format->fault_column == FaultColumn::severity || !options.columns.empty();
  if (only_bugs && options.bug_types.empty()) return;
  throw RowError(fmt::format(
      "no column tells bugs from other issues; export the {}, name its column with --columns "
      "type=HEADING or labels=HEADING, or count every row as a fault with --bug-types '*'",
      layout.format->fault_column == FaultColumn::labels ? "field \"labels\"" : "issue type"));
}

std::vector<std::string> labels_in(const CsvRow& row, const Layout& layout) {
  std::vector<std::string> labels;
  for (auto [entry, end] = layout.columns.equal_range(Column::labels); entry != end; ++entry) {
    for (std::string& label : labels_in_cell(row[entry->second]))
      labels.push_back(std::move(label));
  }
  return labels;
}

std::vector<std::string> attributes_in(const CsvRow& row, const Layout& layout,
                                       const std::vector<std::string>& labels) {
  if (layout.fault_column == FaultColumn::severity)
    return {std::string(layout.value(row, Column::severity))};
  std::vector<std::string> attributes{std::string(layout.value(row, Column::type))};
  if (layout.fault_column == FaultColumn::labels)
    attributes.insert(attributes.end(), labels.begin(), labels.end());
  return attributes;
}

bool indicates_fault(const std::vector<std::string>& attributes, FaultColumn fault_column,
                     const HistoryFileOptions& options) {
  return std::any_of(attributes.begin(), attributes.end(), [&](const std::string& attribute) {
    if (!options.bug_types.empty()) return matches_any(attribute, options.bug_types);
    if (fault_column == FaultColumn::type) return is_among(attribute, bug_words);
    if (fault_column == FaultColumn::severity) return !is_among(attribute, wish_words);
    return fault_column == FaultColumn::none || is_bug_label(attribute);
  });
}

bool is_closing_label(const std::string& label) {
  return is_among(replace_all(label_name(label), "-", " "),
                  "wontfix|won't fix|wont fix|will not fix|won't do|wont do|not planned|declined|"
                  "out of scope|duplicate|invalid|rejected|spam|not a bug|notabug|by design|"
                  "as designed|works as designed|works as intended|working as intended|"
                  "duplikat|ungültig|doublon|invalide|duplicado|inválido|duplicato|дубликат|"
                  "重複|重复|无效|중복");
}

void OtherAttributes::add(const std::string& attribute) {
  if (!attribute.empty() && attributes_.size() < most_attributes_named)
    attributes_.insert(shorten(one_line(attribute), 40));
}

std::string OtherAttributes::why_no_bugs(FaultColumn fault_column, bool guessed_code_page) const {
  const std::string_view noun = fault_column == FaultColumn::labels ? "labels" : "types";
  if (attributes_.empty())
    return fmt::format(
        "the rows have no {}; name their column with --columns {}=HEADING, or count every row as a "
        "fault with --bug-types '*'",
        noun, fault_column == FaultColumn::labels ? "labels" : "type");
  return fmt::format(
      "the {} seen are {}; name those that are faults with --bug-types{}", noun,
      join(std::vector(attributes_.begin(), attributes_.end()), ", "),
      guessed_code_page ? ", or the code page with --encoding, since the file is not UTF-8" : "");
}

std::string OtherAttributes::near_misses() const {
  std::vector<std::string> near;
  std::copy_if(attributes_.begin(), attributes_.end(), std::back_inserter(near), is_bug_label);
  return near.empty() ? ""
                      : "These types were not counted, but may be bugs: " + join(near, ", ") +
                            "; name all that are with --bug-types.";
}

}  // namespace regroup
