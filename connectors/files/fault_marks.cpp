#include "connectors/files/fault_marks.hpp"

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

constexpr std::size_t most_marks_named = 40;

// "type::bug" without its scope.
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

// Scripts write a list as JSON or Python does, of names or of objects that have one.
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
  // Line ends part labels that may hold commas.
  if (cell.find('\n') != std::string_view::npos) return split(cell, '\n');
  return split(replace_all(replace_all(cell, ";", ","), "|", ","), ',');
}

}  // namespace

void require_fault_marks(const Layout& layout, const HistoryFileOptions& options) {
  if (layout.marker != Marker::none || matches_any("", options.bug_types)) return;
  // Bug trackers hold little else, and a list without another column cannot hide a type.
  const bool only_bugs = layout.format->marker == Marker::severity ||
                         (layout.format == &mapped_format() && layout.unused_heading().empty());
  if (only_bugs && options.bug_types.empty()) return;
  throw RowError(fmt::format(
      "no column tells bugs from other issues; export the {}, name its column with --columns "
      "type=HEADING or labels=HEADING, or count every row as a fault with --bug-types '*'",
      layout.format->marker == Marker::labels ? "field \"labels\"" : "issue type"));
}

std::vector<std::string> labels_in(const CsvRow& row, const Layout& layout) {
  std::vector<std::string> labels;
  for (auto [entry, end] = layout.columns.equal_range(Column::labels); entry != end; ++entry) {
    for (std::string& label : labels_in_cell(row[entry->second]))
      labels.push_back(std::move(label));
  }
  return labels;
}

std::vector<std::string> marks_in(const CsvRow& row, const Layout& layout,
                                  const std::vector<std::string>& labels) {
  if (layout.marker == Marker::severity) return {std::string(layout.value(row, Column::severity))};
  std::vector<std::string> marks{std::string(layout.value(row, Column::type))};
  if (layout.marker == Marker::labels) marks.insert(marks.end(), labels.begin(), labels.end());
  return marks;
}

bool marks_a_fault(const std::vector<std::string>& marks, Marker marker,
                   const HistoryFileOptions& options) {
  return std::any_of(marks.begin(), marks.end(), [&](const std::string& mark) {
    if (!options.bug_types.empty()) return matches_any(mark, options.bug_types);
    if (marker == Marker::type) return is_among(mark, bug_words);
    if (marker == Marker::severity) return !is_among(mark, wish_words);
    return marker == Marker::none || is_bug_label(mark);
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

void OtherMarks::add(const std::string& mark) {
  if (!mark.empty() && marks_.size() < most_marks_named) marks_.insert(shorten(one_line(mark), 40));
}

std::string OtherMarks::why_no_bugs(Marker marker, bool guessed_code_page) const {
  const std::string_view noun = marker == Marker::labels ? "labels" : "types";
  if (marks_.empty())
    return fmt::format(
        "the rows have no {}; name their column with --columns {}=HEADING, or count every row as a "
        "fault with --bug-types '*'",
        noun, marker == Marker::labels ? "labels" : "type");
  return fmt::format(
      "the {} seen are {}; name those that are faults with --bug-types{}", noun,
      join(std::vector(marks_.begin(), marks_.end()), ", "),
      guessed_code_page ? ", or the code page with --encoding, since the file is not UTF-8" : "");
}

std::string OtherMarks::near_misses() const {
  std::vector<std::string> near;
  std::copy_if(marks_.begin(), marks_.end(), std::back_inserter(near), is_bug_label);
  return near.empty() ? ""
                      : "These types were not counted, but may be bugs: " + join(near, ", ") +
                            "; name all that are with --bug-types.";
}

}  // namespace regroup
