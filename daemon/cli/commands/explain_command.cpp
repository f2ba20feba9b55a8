#include <fmt/format.h>

#include <ostream>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/wording/explanation_sentences.hpp"
#include "daemon/wording/journal_sentences.hpp"

namespace regroup {

namespace {

constexpr std::size_t faults_in_a_table = 30;

void print_counted(std::ostream& out, const ExplainedEntry& explained, const TimeZone& zone) {
  TextRows rows{{"Counted fault", "Opened", "Title"}};
  for (const Event& fault : explained.counted) {
    if (rows.size() <= faults_in_a_table)
      rows.push_back({fault.label, zone.format("%Y-%m-%d", fault.at), shorten(fault.title, 80)});
  }
  print_section(out, rows);
  const long long more = explained.entry.recommendation.faults - (std::ssize(rows) - 1);
  if (more > 0) out << fmt::format("and {} more\n", grouped(more));
}

}  // namespace

int explain_command(const Invocation& args) {
  const Config config = args.load();
  const RecommendationId id{parse_integer(args.text("ID")).value_or(0)};
  Database database = open_for_reading(config.database);
  const Transaction transaction(database, Transaction::Kind::read);
  const std::optional<ExplainedEntry> found = explain_entry(database, id);
  if (!found)
    args.fail("ID", "matches no recommendation; take a number from \"regroup history PROJECT\"");
  if (args.printed_json(json_text(*found))) return 0;

  TimeZone zone;
  for (const Project& project : config.projects)
    zone = project.name == found->project ? project.zone : zone;
  std::ostream& out = args.environment.out;
  const Recommendation& row = found->entry.recommendation;
  print_sentences(out, {fmt::format("Recommendation {} for {}, {}: {}", id_text(id), found->project,
                                    local_minute(row.at, zone), decision_phrase(row))});
  if (const std::optional<Explanation>& explanation = found->explanation) {
    print_sentences(out, recommendation_sentences(row, *explanation), "  ");
    print_sentences(out, derivation_sentences(*explanation, row.threshold), "  ");
    print_sentences(out, outlook_sentences(*explanation, zone), "  ");
    print_fits(out, *explanation);
    print_counted(out, *found, zone);
  } else {
    print_sentences(out, pruned_sentences(row), "  ");
  }
  TextRows rows{{"Time", "Deliveries and answers"}};
  for (const auto& [at, text] : consequences(found->entry, zone))
    rows.push_back({zone.format("%Y-%m-%d %H:%M", at), text});
  print_section(out, rows);
  return 0;
}

}  // namespace regroup
