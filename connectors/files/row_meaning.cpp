#include "connectors/files/row_meaning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/fault_attributes.hpp"
#include "connectors/files/statuses.hpp"
#include "connectors/files/vocabulary.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_word_length = 100;

std::string tracker_word(std::string_view text) {
  return text.empty() ? "" : shorten(one_line(without_formula_guard(text)), most_word_length);
}

std::string assignee_in(const CsvRow& row, const Layout& layout) {
  const std::string_view cell = layout.stated(row, Column::assignee);
  if (layout.is_native()) return tracker_word(cell);
  // Azure DevOps adds the address to the name, and Bugzilla gives unowned bugs to "nobody@".
  const std::string_view name = cell.substr(0, cell.find(" <"));
  return is_among(name.substr(0, name.find('@')), unassigned_words) ? "" : tracker_word(name);
}

std::string link_in(const CsvRow& row, const Layout& layout) {
  const std::string_view url = trim(layout.value(row, Column::url));
  return is_web_link(url) ? one_line(url) : "";
}

Event basic_event(const CsvRow& row, const Layout& layout, const TimeReader& time) {
  std::string_view id = without_formula_guard(layout.value(row, Column::id));
  // A native id may be a version, such as 2.0.
  if (!layout.is_native()) id = without_zero_fraction(id);
  while (layout.format->pads_ids && id.size() > 1 && id.front() == '0') id.remove_prefix(1);
  if (id.empty() || id.size() > most_id_bytes)
    throw RowError(
        fmt::format("the id is empty, or over {} bytes long; give each row a short id of its own",
                    most_id_bytes));
  const std::optional<Instant> at = time(Column::created);
  if (!at)
    throw RowError(fmt::format("\"{}\" is empty; give the time, such as 2026-10-01T09:30:00Z",
                               layout.header[layout.columns.find(Column::created)->second]));
  return {.id = one_line(id),
          .at = *at,
          .title = shorten(one_line(without_formula_guard(layout.value(row, Column::title))),
                           most_title_length),
          .link = link_in(row, layout),
          .assignee = assignee_in(row, layout)};
}

Event native_event(const CsvRow& row, const Layout& layout, const TimeReader& time) {
  const std::string kind = lowercase(layout.value(row, Column::kind));
  if (kind != "release" && kind != "fault")
    throw RowError(
        fmt::format("the kind \"{}\" is not known; write release or fault", shorten(kind, 40)));
  Event event = basic_event(row, layout, time);
  event.kind = kind == "fault" ? EventKind::fault : EventKind::release;
  event.closed_at = time(Column::closed);
  if (event.closed_at && event.kind == EventKind::release)
    throw RowError("a release has a closed_at; empty it, or make the row a fault");
  if (event.closed_at && *event.closed_at < event.at)
    throw RowError("closed_at is before at; correct one of them");
  if (event.kind == EventKind::fault)
    event.priority = tracker_word(layout.value(row, Column::priority));
  if (event.closed_at) event.resolution = tracker_word(layout.value(row, Column::resolution));
  if (!event.resolution.empty()) event.closure = closure_of(event.resolution);
  return event;
}

// The word that best says why the issue was not fixed, or else its resolution.
std::string closing_reason(const CsvRow& row, const Layout& layout,
                           const std::vector<std::string>& labels) {
  const std::string_view resolution = layout.stated(row, Column::resolution);
  std::vector<std::string_view> words{resolution, layout.value(row, Column::status)};
  if (layout.fault_column == FaultColumn::labels)
    std::copy_if(labels.begin(), labels.end(), std::back_inserter(words), is_closing_label);
  if (!layout.stated(row, Column::cancelled).empty()) words.emplace_back("Canceled");
  // "Not planned" also covers duplicates, so prefer a word that says the issue was invalid.
  for (const Closure closure : {Closure::invalid, Closure::declined}) {
    for (const std::string_view word : words) {
      if (closure_of(word) == closure) return tracker_word(word);
    }
  }
  return is_among(resolution, unresolved_words) ? "" : tracker_word(resolution);
}

std::optional<Instant> closing_time(const TimeReader& time) {
  const std::optional<Instant> closed = time(Column::closed);
  return closed ? closed : time(Column::cancelled);
}

void grade(Event& fault, const CsvRow& row, const Layout& layout,
           const std::vector<std::string>& labels) {
  const std::string_view priority =
      layout.value(row, layout.has(Column::priority) ? Column::priority : Column::severity);
  // Bugzilla writes dashes for none, while "None" is a priority in Jira.
  if (priority.find_first_not_of('-') != std::string_view::npos)
    fault.priority = tracker_word(priority);
  for (const std::string& label : labels) fault.labels.push_back(tracker_word(label));
}

}  // namespace

RowMeaning meaning_of(const CsvRow& row, const Layout& layout, const HistoryFileOptions& options,
                      const TimeReader& time) {
  if (layout.is_native()) return {native_event(row, layout, time)};
  Event event = basic_event(row, layout, time);
  if (const std::string_view pull = layout.stated(row, Column::pull_request);
      !pull.empty() && !is_among(pull, "false|no|0"))
    return {.skipped_as = "a pull request"};
  const std::vector<std::string> labels = labels_in(row, layout);
  std::vector<std::string> attributes = attributes_in(row, layout, labels);
  if (std::any_of(attributes.begin(), attributes.end(), [&](const std::string& attribute) {
        return matches_any(attribute, options.release_types);
      })) {
    event.kind = EventKind::release;
  } else if (indicates_fault(attributes, layout.fault_column, options)) {
    grade(event, row, layout, labels);
  } else {
    std::string reason = layout.fault_column == FaultColumn::labels
                             ? "no bug label"
                             : "type " + shorten(one_line(attributes.front()), 40);
    return {.skipped_as = std::move(reason), .other_attributes = std::move(attributes)};
  }
  event.changed_at = time(Column::updated);
  std::optional<Instant> closed = closing_time(time);
  const std::optional<bool> done = is_done(row, layout, options);
  if (done.value_or(closed.has_value())) {
    if (!closed) closed = time(Column::category_changed);
    if (!closed) closed = event.changed_at;
    if (!closed)
      throw RowError(
          "the issue is closed, but no column says when; export that time, or name one with "
          "--columns closed=HEADING");
    event.closed_at = std::max(event.at, *closed);
    event.resolution = closing_reason(row, layout, labels);
    event.closure = closure_of(event.resolution);
  }
  return {.event = std::move(event),
          .doubted_status = std::string(done ? "" : layout.value(row, Column::status))};
}

void reopen(Event& event) {
  event.closed_at.reset();
  event.resolution.clear();
  event.closure = Closure::fixed;
}

}  // namespace regroup
