#include <fmt/format.h>

#include <ostream>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/csv.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/wording/call_sentences.hpp"
#include "daemon/wording/journal_sentences.hpp"

namespace regroup {
namespace {

constexpr int rows_in_a_table = 40;

void print_history_csv(std::ostream& out, const std::vector<JournalEntry>& entries) {
  out << "type,id,at,release,faults,threshold,decision,event,by,channel,state,text\n";
  const auto name = [](auto value) { return std::string(name_of(value)); };
  for (const auto& [row, answers, deliveries] : entries) {
    const std::string id = id_text(row.id);
    out << csv_line(
        {"recommendation", id, format_time(row.at), std::to_string(row.release),
         std::to_string(row.faults), row.threshold ? fmt::format("{:.6g}", *row.threshold) : "",
         name(row.decision()), name(row.event), "", "", name(row.state), call_phrase(row)});
    for (const Delivery& sent : deliveries) {
      out << csv_line({"delivery", id, format_time(sent.at), "", "", "", "", name(sent.event), "",
                       sent.channel, name(sent.state), sent.detail});
    }
    for (const Answer& answer : answers) {
      out << csv_line({"answer", id, format_time(answer.at), "", "", "", "", name(answer.kind),
                       answer.who, answer.channel,
                       answer.via == AnswerWay::cli ? "" : name(answer.via), answer.note});
    }
  }
}

void print_history_table(std::ostream& out, const Project& project,
                         const std::vector<JournalEntry>& entries, Instant now) {
  TextRows rows{{"Id", "Time (" + project.zone.format("%Z", now) + ")", "Release", "Faults",
                 "Threshold", "Decision"}};
  for (const JournalEntry& entry : entries) {
    const Recommendation& row = entry.recommendation;
    rows.push_back({id_text(row.id), project.local_time(row.at), grouped(row.release),
                    faults_figure(row.faults, row.weight), threshold_figure(row.threshold),
                    decision_phrase(row) + (row.progress && row.progress->closed() > 0
                                                ? ": " + progress_phrase(*row.progress)
                                                : "")});
    for (const auto& [at, text] : consequences(entry, project.zone))
      rows.push_back({"", project.local_time(at), "", "", "", "- " + shorten(text, 200)});
  }
  print_table(out, rows);
}

// For a program, the times are in UTC.
TextRows call_rows(const Project& project, const std::vector<CallRecord>& calls, bool for_program) {
  TextRows rows{for_program ? CsvRow{"opened", "listed", "closed", "answers", "ended", "outcome"}
                            : CsvRow{"Called", "Faults", "Closed", "Answered", "Ended", "Outcome"}};
  const auto time = [&](Instant at) {
    return for_program ? format_time(at) : project.local_time(at);
  };
  for (const auto& [opened, ended, outcome, progress, answers] : calls) {
    rows.push_back({time(opened), progress ? std::to_string(progress->listed) : "",
                    progress ? std::to_string(progress->closed()) : "",
                    answers.empty() && !for_program ? "nobody" : answers_phrase(answers),
                    ended ? time(*ended) : "", std::string(!outcome ? "open" : name_of(*outcome))});
  }
  return rows;
}

int print_calls(const Invocation& args, const Project& project, std::vector<CallRecord> calls) {
  if (args.has("--decision")) args.fail("--decision", "does not go with --calls; leave it out");
  const std::size_t most = args.count("--limit", 1'000'000'000).value_or(1'000'000'000);
  if (calls.size() > most)
    calls.erase(calls.begin(), calls.end() - static_cast<std::ptrdiff_t>(most));
  if (args.printed_json(json_text(calls))) return 0;
  std::ostream& out = args.environment.out;
  if (args.has("--csv")) {
    for (const CsvRow& row : call_rows(project, calls, true)) out << csv_line(row);
  } else if (calls.empty()) {
    out << "There is no call to show.\n";
  } else {
    print_table(out, call_rows(project, calls, false));
  }
  return 0;
}

}  // namespace

int history_command(const Invocation& args) {
  const Config config = args.load();
  const Project& project = args.project(config);
  const std::optional<Instant> since = args.time("--since", project.zone);
  const Instant until = args.time("--until", project.zone).value_or(Instant::max());
  const auto decision = named<Decision>(args.choice("--decision", {"continue", "coordinate"}));
  const bool as_table = !args.has("--json") && !args.has("--csv");

  Database database = open_for_reading(config.database);
  const Transaction transaction(database, Transaction::Kind::read);
  const StoredProject stored = load_project(database, project);
  if (args.has("--calls")) {
    std::vector<CallRecord> calls = load_call_records(database, stored);
    std::erase_if(
        calls, [&](const CallRecord& call) { return call.opened < since || call.opened >= until; });
    return print_calls(args, project, std::move(calls));
  }
  const ProjectId id = stored.id;
  std::vector<Recommendation> found = load_recommendations(database, id);
  const bool has_any = !found.empty();
  std::erase_if(found, [&](const Recommendation& row) {
    return row.at < since || row.at >= until || (decision && row.decision() != decision);
  });
  const std::size_t shown = std::min<std::size_t>(
      found.size(),
      args.count("--limit", 1'000'000'000).value_or(as_table ? rows_in_a_table : 1'000'000'000));
  const Journal journal(database, id);
  std::vector<JournalEntry> entries;
  for (const Recommendation& row : std::span(found).last(shown))
    entries.push_back(journal.entry(row));
  if (args.printed_json(json_text(entries))) return 0;

  std::ostream& out = args.environment.out;
  if (!as_table) {
    print_history_csv(out, entries);
  } else if (found.empty()) {
    out << (has_any ? "No recommendation matches; widen the filters.\n"
                    : "There is no recommendation yet. The daemon stores them once every source is "
                      "synced; run \"regroup run --once\".\n");
  } else {
    print_history_table(out, project, entries, args.environment.now());
    if (shown < found.size())
      out << fmt::format("\nThese are the newest {} of {}; see more with --limit.", shown,
                         grouped(std::ssize(found)));
    out << "\nFor the reasons behind one, run \"regroup explain ID\".\n";
  }
  return 0;
}

}  // namespace regroup
