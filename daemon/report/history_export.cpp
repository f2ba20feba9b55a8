#include "daemon/report/history_export.hpp"

#include <algorithm>
#include <ostream>
#include <set>
#include <tuple>

#include "connectors/files/csv.hpp"
#include "daemon/store/event_reader.hpp"

namespace regroup {

std::map<EventId, std::string> prefixed_ids(Database& database, const StoredProject& stored) {
  std::map<EventId, std::string> ids;
  if (stored.sources.size() + stored.imports.size() < 2) return ids;
  std::set<std::pair<EventKind, std::string>> taken;
  visit_events(database, stored, [&](const StoredEvent& event) {
    for (std::string id(event.key); !taken.emplace(event.kind, id).second;)
      ids[event.id] =
          id.insert(0, std::string(event.source.empty() ? "import" : event.source) + ":");
  });
  return ids;
}

void export_history(Database& database, const Project& project, std::ostream& out) {
  struct ExportedRow {
    Instant at;
    EventKind kind;
    std::string id;
    std::optional<Instant> closed_at;
    std::string title;
    std::string priority;
    std::string resolution;
    std::string assignee;
    std::string url;
  };
  std::vector<ExportedRow> lines;
  {
    const Transaction transaction(database, Transaction::Kind::read);
    const StoredProject stored = load_project(database, project);
    const std::map<EventId, std::string> prefixed = prefixed_ids(database, stored);
    visit_events(database, stored, [&](const StoredEvent& event) {
      const bool is_fault = event.kind == EventKind::fault;
      lines.push_back({event.at, event.kind,
                       prefixed.contains(event.id) ? prefixed.at(event.id) : std::string(event.key),
                       event.closed_at, std::string(event.title), std::string(event.priority),
                       std::string(event.resolution), std::string(is_fault ? event.assignee : ""),
                       std::string(is_fault ? event.link : "")});
    });
  }
  std::sort(lines.begin(), lines.end(), [](const ExportedRow& a, const ExportedRow& b) {
    return std::tie(a.at, a.kind, a.id) < std::tie(b.at, b.kind, b.id);
  });
  // Leave out the later columns if they would be empty, since some programs expect five columns.
  const auto any_has = [&](std::string ExportedRow::*field) {
    return std::any_of(lines.begin(), lines.end(),
                       [&](const ExportedRow& line) { return !(line.*field).empty(); });
  };
  const bool graded = any_has(&ExportedRow::priority) || any_has(&ExportedRow::resolution);
  const bool assigned = any_has(&ExportedRow::assignee);
  const bool linked = any_has(&ExportedRow::url);
  out << "kind,id,at,closed_at,title" << (graded ? ",priority,resolution" : "")
      << (assigned ? ",assignee" : "") << (linked ? ",url\n" : "\n");
  for (const ExportedRow& line : lines) {
    CsvRow row{std::string(name_of(line.kind)), line.id, format_time(line.at),
               line.closed_at ? format_time(*line.closed_at) : "", line.title};
    if (graded) row.insert(row.end(), {line.priority, line.resolution});
    if (assigned) row.push_back(line.assignee);
    if (linked) row.push_back(line.url);
    out << csv_line(row);
  }
}

}  // namespace regroup
