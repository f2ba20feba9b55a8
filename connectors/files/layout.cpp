#include "connectors/files/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/vocabulary.hpp"

namespace regroup {
namespace {

using Format = Layout::Format;

constexpr std::array<std::string_view, 12> column_roles{
    "kind",   "id",       "title",   "type",    "labels", "severity",
    "status", "category", "created", "updated", "closed", "category_changed"};

std::string_view role_of(Column column) {
  return column_roles.at(static_cast<std::size_t>(column));
}

class HeaderSearch {
 public:
  explicit HeaderSearch(const CsvRow& row) {
    for (const std::string& heading : row) headings_.push_back(folded(heading));
  }

  // The places of the first of `words` that is there.
  [[nodiscard]] std::vector<std::size_t> find(std::string_view words) const {
    std::vector<std::size_t> places;
    for (const std::string& word : split(words, '|')) {
      for (std::size_t i = 0; i < headings_.size(); ++i) {
        if (headings_[i] == word) places.push_back(i);
      }
      if (!places.empty()) break;
    }
    return places;
  }
  [[nodiscard]] bool has(std::string_view words) const { return !find(words).empty(); }

 private:
  std::vector<std::string> headings_;
};

// With the headings of its id.
std::pair<Format, std::string_view> tell_format(const HeaderSearch& header) {
  if (header.has("kind") && header.has("id|at")) return {Format::native, "id"};
  if (header.has(jira_key_headings)) return {Format::jira, jira_key_headings};
  if (header.has("bug id")) return {Format::bugzilla, "bug id"};
  if (header.has("work item type")) return {Format::azure_devops, "id"};
  if (header.has("#") && header.has(type_headings)) return {Format::redmine, "#"};
  if (header.has("issue id|iid") && header.has("created at (utc)|created at"))
    return {Format::gitlab, "issue id|iid"};
  if (header.has("key") && header.has(type_headings) && header.has(created_headings))
    return {Format::jira, "key"};
  return {Format::custom, "id|key|number|#"};
}

void require_columns(const Layout& layout) {
  for (const Column column : {Column::id, Column::created}) {
    if (layout.has(column)) continue;
    if (layout.format == Format::native) {
      throw RowError(
          fmt::format("the header has no column \"{}\"; it should be kind,id,at,closed_at,title",
                      column == Column::id ? "id" : "at"));
    }
    throw RowError(
        fmt::format("this {0} file has no column for \"{1}\"; export it with all columns, or name "
                    "it with --columns {1}=HEADING",
                    layout.name(), role_of(column)));
  }
  if (layout.format == Format::native) return;
  if (layout.format == Format::jira && !layout.has(Column::type)) {
    throw RowError(
        "no column tells bugs from other issues; export the issue type, or name it with --columns "
        "type=HEADING");
  }
  if (!layout.has(Column::status) && !layout.has(Column::closed) && !layout.has(Column::category)) {
    throw RowError(
        "no column tells open from closed; export the status, or name one with --columns "
        "status=HEADING or closed=HEADING");
  }
}

// A misspelt closed_at would leave every fault open.
void refuse_near_miss(const Layout& layout) {
  if (layout.has(Column::closed)) return;
  for (std::size_t i = 0; i < layout.header.size(); ++i) {
    const bool used = std::any_of(layout.columns.begin(), layout.columns.end(),
                                  [i](const auto& entry) { return entry.second == i; });
    if (!used && !layout.header[i].empty()) {
      throw RowError(fmt::format(
          "the header has \"{}\" but no closed_at; rename that column, or add an empty closed_at",
          shorten(layout.header[i], 60)));
    }
  }
}

}  // namespace

std::string_view Layout::name() const {
  constexpr std::array<std::string_view, 7> names{"native",   "Jira",         "Redmine", "GitLab",
                                                  "Bugzilla", "Azure DevOps", "mapped"};
  return names.at(static_cast<std::size_t>(format));
}

std::string_view Layout::value(const CsvRow& row, Column column) const {
  for (auto [entry, end] = columns.equal_range(column); entry != end; ++entry) {
    if (entry->second < row.size() && !row[entry->second].empty()) return row[entry->second];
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
  const HeaderSearch header(row);
  const auto [format, id_headings] = tell_format(header);
  const bool any_mapped = std::any_of(mapped.begin(), mapped.end(), [&](const auto& entry) {
    return header.has(folded(entry.second));
  });
  if (row.size() < 2 || (format == Format::custom && !any_mapped)) return std::nullopt;

  std::map<Column, std::string> wanted{{Column::id, std::string(id_headings)}};
  if (format == Format::native) {
    wanted.insert({{Column::kind, "kind"},
                   {Column::created, "at"},
                   {Column::closed, "closed at|closedat"},
                   {Column::title, "title"}});
  } else {
    for (const auto& [column, headings] : {std::pair{Column::title, title_headings},
                                           {Column::type, type_headings},
                                           {Column::labels, label_headings},
                                           {Column::severity, severity_headings},
                                           {Column::status, status_headings},
                                           {Column::category, category_headings},
                                           {Column::created, created_headings},
                                           {Column::updated, updated_headings},
                                           {Column::closed, closed_headings},
                                           {Column::category_changed, category_changed_headings}}) {
      wanted.emplace(column, headings);
    }
    if (format == Format::gitlab)
      wanted.erase(Column::type);  // It is "issue" or "task"; labels mark bugs.
  }
  for (const auto& [column, heading] : mapped) {
    wanted[column] = folded(heading);
    if (!header.has(wanted[column]))
      throw RowError(fmt::format("--columns names \"{}\", which is not in the header; {}", heading,
                                 suggest(heading, row)));
  }
  Layout layout{.format = format,
                .header = row,
                .in_utc = format == Format::native || format == Format::gitlab};
  for (const auto& [column, headings] : wanted) {
    const std::vector<std::size_t> places = header.find(headings);
    if (format == Format::native && places.size() > 1)
      throw RowError(fmt::format("the header has \"{}\" twice; remove one", row[places[1]]));
    for (const std::size_t place : places) {
      if (column == Column::labels || !layout.has(column)) layout.columns.emplace(column, place);
    }
  }
  require_columns(layout);
  if (format == Format::native) refuse_near_miss(layout);
  return layout;
}

}  // namespace regroup
