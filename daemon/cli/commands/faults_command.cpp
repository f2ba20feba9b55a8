#include <fmt/format.h>

#include <ostream>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/csv.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/work_list.hpp"
#include "daemon/store/files.hpp"

namespace regroup {
namespace {

void print_faults_csv(std::ostream& out, const Json& faults) {
  const CsvRow columns{"id",       "label",    "title",  "url",    "opened_at", "closed_at",
                       "priority", "assignee", "weight", "urgent", "place"};
  out << csv_line(columns);
  for (const Json& fault : faults) {
    CsvRow row;
    for (const std::string& column : columns) {
      const Json& value = fault.at(column);
      row.push_back(value.is_null()     ? ""
                    : value.is_string() ? value.get<std::string>()
                                        : value.dump());
    }
    out << csv_line(row);
  }
}

}  // namespace

int faults_command(const Invocation& args) {
  const Config config = args.load();
  const Project& project = args.project(config);
  const Instant now = args.environment.now();
  Database database = open_for_reading(config.database);
  const Transaction transaction(database, Transaction::Kind::read);
  const Snapshot snapshot = take_snapshot(database, config, project, now);
  WorkList work(database, project, snapshot, now);
  WorkList::Faults faults = work.counted();
  const auto add = [&](const WorkList::Faults& more) {
    faults.insert(faults.end(), more.begin(), more.end());
  };
  if (const std::optional<Call>& call = snapshot.advice.state.call) add(work.closed_of(*call));
  if (args.has("--backlog")) add(work.backlog());
  const std::vector<WorkItem> items = work.describe(faults, faults.size());
  if (snapshot.history.stale)
    print_sentences(args.environment.err,
                    {"The list may be incomplete or out of date; \"regroup status\" says why."});

  Json json = Json::array();
  for (const WorkItem& item : items) json.push_back(public_json(item));
  if (args.printed_receipt(json)) return 0;
  std::ostream& out = args.environment.out;
  if (args.has("--csv")) {
    print_faults_csv(out, json);
    return 0;
  }
  if (items.empty())
    out << "No fault counts now.\n";
  else
    print_table(out, fault_rows(items));
  if (const int backlog = snapshot.advice.count.backlog; backlog > 0 && !args.has("--backlog"))
    out << fmt::format("\nThe backlog holds {}; add --backlog to list {}.\n",
                       counted(backlog, "open fault"), backlog == 1 ? "it" : "them");
  return 0;
}

}  // namespace regroup
