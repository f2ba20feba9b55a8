#include "connectors/files/row_meaning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/vocabulary.hpp"

namespace regroup {
namespace {

Event basic_event(const CsvRow& row, const Layout& layout, const TimeReader& time) {
  const std::string_view id = without_formula_guard(layout.value(row, Column::id));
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
                           most_title_length)};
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
  return event;
}

// The row's type, or else its labels.
std::vector<std::string> kinds_of(const CsvRow& row, const Layout& layout) {
  if (layout.has(Column::type)) return {std::string(layout.value(row, Column::type))};
  if (layout.format == Layout::Format::bugzilla)
    return {std::string(layout.value(row, Column::severity))};
  std::vector<std::string> labels;
  for (auto [entry, end] = layout.columns.equal_range(Column::labels); entry != end; ++entry) {
    for (std::string& label : split(replace_all(row[entry->second], ";", ","), ','))
      labels.push_back(std::move(label));
  }
  return labels;
}

bool is_bug(const std::vector<std::string>& kinds, const Layout& layout,
            const HistoryFileOptions& options) {
  const auto any = [&](const auto& test) { return std::any_of(kinds.begin(), kinds.end(), test); };
  if (!options.bug_types.empty())
    return any([&](const std::string& kind) { return matches_any(kind, options.bug_types); });
  if (layout.has(Column::type)) return is_among(kinds.front(), bug_words);
  if (layout.format == Layout::Format::bugzilla) return folded(kinds.front()) != "enhancement";
  if (!layout.has(Column::labels)) return true;
  return any([](const std::string& label) {
    const std::string name = replace_all(replace_all(folded(label), "debug", ""), "not a bug", "");
    return name.find("bug") != std::string::npos || is_among(name, bug_words);
  });
}

// Unset where the words do not settle it.
std::optional<bool> is_done(const CsvRow& row, const Layout& layout,
                            const HistoryFileOptions& options) {
  const std::string_view status = layout.value(row, Column::status);
  if (is_one_of(status, options.closed_statuses)) return true;
  for (const std::string_view word : {layout.value(row, Column::category), status}) {
    if (is_among(word, done_words)) return true;
    if (is_among(word, open_words)) return false;
  }
  if (!is_among(status, resolved_words)) return std::nullopt;
  return layout.format != Layout::Format::redmine && layout.format != Layout::Format::azure_devops;
}

}  // namespace

RowMeaning meaning_of(const CsvRow& row, const Layout& layout, const HistoryFileOptions& options,
                      const TimeReader& time) {
  if (layout.format == Layout::Format::native) return {native_event(row, layout, time)};
  Event event = basic_event(row, layout, time);
  const std::vector<std::string> kinds = kinds_of(row, layout);
  const bool is_release = std::any_of(kinds.begin(), kinds.end(), [&](const std::string& kind) {
    return matches_any(kind, options.release_types);
  });
  if (!is_release && !is_bug(kinds, layout, options)) {
    const bool by_label = !layout.has(Column::type) && layout.format != Layout::Format::bugzilla;
    return {.skipped_as =
                by_label ? "no bug label" : "type " + shorten(one_line(kinds.front()), 40)};
  }
  event.changed_at = time(Column::updated);
  const std::optional<Instant> closed = time(Column::closed);
  const std::optional<bool> done = is_done(row, layout, options);
  if (done.value_or(closed.has_value())) {
    event.closed_at = closed ? closed : time(Column::category_changed);
    if (!event.closed_at) event.closed_at = event.changed_at;
    if (!event.closed_at)
      throw RowError(
          "the issue is closed, but no column says when; export that time, or name one with "
          "--columns closed=HEADING");
    event.closed_at = std::max(event.at, *event.closed_at);
  }
  if (is_release) {
    if (!event.closed_at) return {.skipped_as = "a release that is not done"};
    event.kind = EventKind::release;
    event.at = *std::exchange(event.closed_at, std::nullopt);
  }
  return {.event = std::move(event),
          .doubted_status =
              done || closed ? "" : shorten(one_line(layout.value(row, Column::status)), 40)};
}

}  // namespace regroup
