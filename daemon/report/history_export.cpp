#include "daemon/report/history_export.hpp"

#include <algorithm>
#include <ostream>
#include <set>
#include <tuple>

#include "connectors/files/csv.hpp"
#include "daemon/store/event_reader.hpp"

namespace regroup {

void export_history(Database& database, const Project& project, std::ostream& out) {
  struct Line {
    Instant at;
    EventKind kind;
    std::string id;
    std::optional<Instant> closed_at;
    std::string title;
    std::string priority;
    std::string resolution;
  };
  std::vector<Line> lines;
  {
    const Transaction transaction(database, Transaction::Kind::read);
    const StoredProject stored = load_project(database, project);
    const bool ids_can_clash = stored.sources.size() + stored.imports.size() > 1;
    std::set<std::pair<EventKind, std::string>> taken;
    visit_events(database, stored, [&](const StoredEvent& event) {
      std::string id(event.key);
      while (ids_can_clash && !taken.emplace(event.kind, id).second)
        id.insert(0, std::string(event.source.empty() ? "import" : event.source) + ":");
      lines.push_back({event.at, event.kind, std::move(id), event.closed_at,
                       std::string(event.title), std::string(event.priority),
                       std::string(event.resolution)});
    });
  }
  std::sort(lines.begin(), lines.end(), [](const Line& a, const Line& b) {
    return std::tie(a.at, a.kind, a.id) < std::tie(b.at, b.kind, b.id);
  });
  // Leave out the last two columns if they would be empty, since some programs expect five columns.
  const bool graded = std::any_of(lines.begin(), lines.end(), [](const Line& line) {
    return !line.priority.empty() || !line.resolution.empty();
  });
  out << "kind,id,at,closed_at,title" << (graded ? ",priority,resolution\n" : "\n");
  for (const Line& line : lines) {
    CsvRow row{std::string(name_of(line.kind)), line.id, format_time(line.at),
               line.closed_at ? format_time(*line.closed_at) : "", line.title};
    if (graded) row.insert(row.end(), {line.priority, line.resolution});
    out << csv_line(row);
  }
}

}  // namespace regroup
