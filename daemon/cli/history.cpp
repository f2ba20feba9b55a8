#include <fmt/core.h>

#include <ostream>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/csv.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/review/chronicle.hpp"
#include "daemon/review/standing.hpp"
#include "daemon/store/files.hpp"

namespace regroup {
namespace {

constexpr int rows_in_a_table = 40;

void print_history_csv(std::ostream& out, const std::vector<JsonView>& entries) {
  out << "type,id,at,release,faults,threshold,decision,event,by,channel,state,text\n";
  for (const JsonView& entry : entries) {
    const std::string id = entry["id"].text();
    const std::optional<double> threshold = entry["threshold"].number();
    out << csv_line({"recommendation", id, entry["at"].text(), entry["release"].text(),
                     entry["faults"].text(), threshold ? fmt::format("{:.6g}", *threshold) : "",
                     entry["decision"].text(), entry["event"].text(), "", "", entry["state"].text(),
                     ""});
    for (const JsonView& sent : entry["deliveries"].items()) {
      out << csv_line({"delivery", id, sent["at"].text(), "", "", "", "", sent["event"].text(), "",
                       sent["channel"].text(), sent["state"].text(), sent["detail"].text()});
    }
    for (const JsonView& answer : entry["answers"].items()) {
      out << csv_line({"answer", id, answer["at"].text(), "", "", "", "", answer["answer"].text(),
                       answer["by"].text(), "", "", answer["note"].text()});
    }
  }
}

void print_history_table(std::ostream& out, const Project& project,
                         const std::vector<JsonView>& entries, Instant now) {
  TextRows rows{{"Id", "Time (" + project.zone.format("%Z", now) + ")", "Release", "Faults",
                 "Threshold", "Decision"}};
  for (const JsonView& entry : entries) {
    rows.push_back({entry["id"].text(), project.local_time(*entry["at"].time()),
                    figure(entry["release"]), figure(entry["faults"]), figure(entry["threshold"]),
                    decision_phrase(entry)});
    for (const auto& [at, text] : consequences(entry, project.zone))
      rows.push_back({"", project.local_time(at), "", "", "", "- " + shorten(text, 200)});
  }
  print_table(out, rows);
}

}  // namespace

int history_command(const Invocation& call) {
  const Config config = call.load();
  const Project& project = call.project(config);
  const std::optional<Instant> since = call.time("--since", project.zone);
  const Instant until = call.time("--until", project.zone).value_or(Instant::max());
  const std::string decision = call.choice("--decision", {"continue", "coordinate"});
  const bool as_table = !call.has("--json") && !call.has("--csv");

  Database database = open_for_reading(config.database);
  const Transaction transaction(database, Transaction::Kind::read);
  const ProjectId id = load_project(database, project).id;
  std::vector<Recommendation> found = load_recommendations(database, id);
  const bool has_any = !found.empty();
  std::erase_if(found, [&](const Recommendation& row) {
    return row.at < since || row.at >= until || (!decision.empty() && row.decision() != decision);
  });
  const std::size_t shown = std::min<std::size_t>(
      found.size(),
      call.count("--limit", 1'000'000'000).value_or(as_table ? rows_in_a_table : 1'000'000'000));
  const Chronicle chronicle(database, id);
  Json entries = Json::array();
  for (const Recommendation& row : std::span(found).last(shown))
    entries.push_back(chronicle.entry(row));
  if (call.printed_json(entries)) return 0;

  std::ostream& out = call.environment.out;
  if (!as_table) {
    print_history_csv(out, view_of(entries).items());
  } else if (found.empty()) {
    out << (has_any ? "No recommendation matches; widen the filters.\n"
                    : "There is no recommendation yet. The daemon stores them once every source is "
                      "synced; run \"regroup run --once\".\n");
  } else {
    print_history_table(out, project, view_of(entries).items(), call.environment.now());
    if (shown < found.size())
      out << fmt::format("\nThese are the newest {} of {}; see more with --limit.", shown,
                         grouped(std::ssize(found)));
    out << "\nFor the reasons behind one, run \"regroup explain ID\".\n";
  }
  return 0;
}

}  // namespace regroup
