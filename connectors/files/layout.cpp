#include "connectors/files/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/vocabulary.hpp"

namespace regroup {
namespace {

constexpr std::array<std::string_view, 16> column_roles{
    "kind",     "id",         "title",    "type",    "labels", "severity",
    "status",   "category",   "created",  "updated", "closed", "category_changed",
    "priority", "resolution", "assignee", "url"};

std::string_view role_of(Column column) {
  return column_roles.at(static_cast<std::size_t>(column));
}

// "Created At", "createdAt" and "fields.created_at" are one heading.
std::string heading_key(std::string_view heading) {
  std::string key = folded(heading);
  for (const std::string_view prefix :
       {"fields.", "fields/", "system.", "microsoft.vsts.common."}) {
    if (key.starts_with(prefix)) key.erase(0, prefix.size());
  }
  constexpr std::string_view suffix = ".name";
  if (key.ends_with(suffix)) key.resize(key.size() - suffix.size());
  std::erase(key, ' ');
  return key;
}

class HeaderSearch {
 public:
  explicit HeaderSearch(const CsvRow& row) {
    for (std::size_t i = 0; i < row.size(); ++i) places_[heading_key(row[i])].push_back(i);
  }

  // The column indexes of the first of `words` that the header has.
  [[nodiscard]] std::vector<std::size_t> find(std::string_view words) const {
    for (std::string& word : split(words, '|')) {
      std::erase(word, ' ');
      if (const auto found = places_.find(word); found != places_.end()) return found->second;
    }
    return {};
  }
  [[nodiscard]] bool has(std::string_view words) const { return !find(words).empty(); }

 private:
  std::map<std::string, std::vector<std::size_t>> places_;
};

// The column indexes of a heading that the user named.
std::vector<std::size_t> places_named(const CsvRow& row, const std::string& heading) {
  const std::string wanted = folded(heading);
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < row.size() && !wanted.empty(); ++i) {
    if (folded(row[i]) == wanted) places.push_back(i);
  }
  return places;
}

const ExportFormat* tell_format(const HeaderSearch& header) {
  for (const ExportFormat& format : export_formats()) {
    if (std::all_of(format.signs.begin(), format.signs.end(),
                    [&](std::string_view sign) { return sign.empty() || header.has(sign); }))
      return &format;
  }
  return nullptr;
}

std::map<Column, std::string_view> headings_of(const ExportFormat& format) {
  if (format.fault_column == FaultColumn::kind) {
    return {{Column::kind, "kind"},
            {Column::id, "id"},
            {Column::created, "at"},
            {Column::closed, "closed at"},
            {Column::title, "title"},
            {Column::priority, "priority"},
            {Column::resolution, "resolution"},
            {Column::assignee, "assignee"},
            {Column::url, "url"}};
  }
  return {{Column::id, format.id},
          {Column::title, title_headings},
          {Column::type, type_headings},
          {Column::labels, label_headings},
          {Column::severity, severity_headings},
          {Column::status, status_headings},
          {Column::category, category_headings},
          {Column::created, created_headings},
          {Column::updated, updated_headings},
          {Column::closed, format.closed.empty() ? closed_headings : format.closed},
          {Column::category_changed, category_changed_headings},
          {Column::priority, priority_headings},
          {Column::resolution, resolution_headings},
          {Column::assignee, assignee_headings},
          // In other trackers, such as Bugzilla, "URL" is the page that shows the bug.
          {Column::url, format.fault_column == FaultColumn::labels ? "html url|web url|url" : ""},
          {Column::cancelled, format.cancelled},
          {Column::pull_request,
           format.fault_column == FaultColumn::labels ? pull_request_headings : ""}};
}

FaultColumn choose_fault_column(const Layout& layout, const ColumnMap& mapped) {
  const FaultColumn usual = layout.format->fault_column;
  if (usual == FaultColumn::kind) return usual;
  // Prefer the labels, since a forge's type is mostly "issue" or "task".
  if (usual == FaultColumn::labels && layout.has(Column::labels) && !mapped.contains(Column::type))
    return usual;
  if (layout.has(Column::type)) return FaultColumn::type;
  if (mapped.contains(Column::labels) && usual != FaultColumn::severity) return FaultColumn::labels;
  if (usual == FaultColumn::severity && layout.has(Column::severity)) return usual;
  return usual == FaultColumn::none && layout.has(Column::labels) ? FaultColumn::labels
                                                                  : FaultColumn::none;
}

void require_columns(const Layout& layout) {
  for (const Column column : {Column::id, Column::created}) {
    if (layout.has(column)) continue;
    if (layout.is_native()) {
      throw RowError(
          fmt::format("the header has no column \"{}\"; it should be kind,id,at,closed_at,title",
                      column == Column::id ? "id" : "at"));
    }
    throw RowError(
        fmt::format("this {0} file has no column for \"{1}\"; export it with all columns, or name "
                    "it with --columns {1}=HEADING",
                    layout.format->name, role_of(column)));
  }
  if (layout.is_native()) {
    // A misspelt closed_at would leave every fault open.
    if (layout.has(Column::closed) || layout.unused_heading().empty()) return;
    throw RowError(fmt::format(
        "the header has \"{}\" but no closed_at; rename that column, or add an empty closed_at",
        shorten(layout.unused_heading(), 60)));
  }
  if (!layout.has(Column::status) && !layout.has(Column::closed) && !layout.has(Column::category)) {
    throw RowError(
        "no column tells open from closed; export the status, or name one with --columns "
        "status=HEADING or closed=HEADING");
  }
}

}  // namespace

std::string_view Layout::value(const CsvRow& row, Column column) const {
  for (auto [entry, end] = columns.equal_range(column); entry != end; ++entry) {
    if (entry->second < row.size() && !row[entry->second].empty()) return row[entry->second];
  }
  return {};
}

std::string_view Layout::stated(const CsvRow& row, Column column) const {
  const std::string_view text = value(row, column);
  const bool is_nothing = !is_native() && text.size() <= 4 && is_among(text, nothing_words);
  // Go writes an unset time as the year 1, and MySQL as the year 0.
  return is_nothing || (!is_native() &&
                        (text.starts_with("0001-01-01") || text.starts_with("0000-00-00")))
             ? std::string_view()
             : text;
}

std::string_view Layout::unused_heading() const {
  for (std::size_t i = 0; i < header.size(); ++i) {
    const bool used = std::any_of(columns.begin(), columns.end(),
                                  [i](const auto& entry) { return entry.second == i; });
    if (!used && !header[i].empty()) return header[i];
  }
  return {};
}

ColumnMap read_column_map(const std::vector<std::string>& pairs) {
  const std::vector<std::string> roles(column_roles.begin() + 1, column_roles.end());
  ColumnMap mapped;
  for (const std::string& pair : pairs) {
    const std::size_t equals = pair.find('=');
    const std::string role = lowercase(trim(pair.substr(0, equals)));
    const auto found = std::find(roles.begin(), roles.end(), role);
    if (found == roles.end() || equals == std::string::npos) {
      throw InputError(one_line(fmt::format(
          "--columns \"{}\" is not ROLE=HEADING; for the role, {}", pair, suggest(role, roles))));
    }
    mapped[static_cast<Column>(found - roles.begin() + 1)] = pair.substr(equals + 1);
  }
  return mapped;
}

std::optional<Layout> recognise_header(const CsvRow& row, const ColumnMap& mapped) {
  if (row.size() < 2) return std::nullopt;
  const HeaderSearch header(row);
  const ExportFormat* format = tell_format(header);
  const bool any_mapped = std::any_of(mapped.begin(), mapped.end(), [&](const auto& entry) {
    return !places_named(row, entry.second).empty();
  });
  if (any_mapped && (format == nullptr || format->fault_column == FaultColumn::none))
    format = &mapped_format();
  if (format == nullptr) return std::nullopt;

  std::map<Column, std::vector<std::size_t>> found;
  for (const auto& [column, headings] : headings_of(*format)) found[column] = header.find(headings);
  for (const auto& [column, heading] : mapped) {
    found[column] = places_named(row, heading);
    if (found[column].empty())
      throw RowError(fmt::format("--columns names \"{}\", which is not in the header; {}", heading,
                                 suggest(heading, row)));
  }
  Layout layout{.format = format, .header = row};
  for (const auto& [column, places] : found) {
    if (format->fault_column == FaultColumn::kind && places.size() > 1)
      throw RowError(fmt::format("the header has \"{}\" twice; remove one", row[places[1]]));
    for (const std::size_t place : places) {
      if (column == Column::labels || !layout.has(column)) layout.columns.emplace(column, place);
    }
  }
  layout.fault_column = choose_fault_column(layout, mapped);
  require_columns(layout);
  return layout;
}

std::string lack_of_header(const CsvRow& row) {
  const HeaderSearch header(row);
  const auto wanted = headings_of(mapped_format());
  if (std::count_if(wanted.begin(), wanted.end(),
                    [&](const auto& entry) { return header.has(entry.second); }) < 2)
    return "";
  std::vector<std::string> roles;
  for (const Column column : {Column::id, Column::created}) {
    if (!header.has(wanted.at(column))) roles.emplace_back(role_of(column));
  }
  return fmt::format(
      "the header has no known column for \"{}\"; export the file with all columns, or give "
      "--columns {}=HEADING",
      join(roles, "\" or \""), join(roles, "=HEADING,"));
}

}  // namespace regroup
