// `explain` and `fit`: the reasons for a stored recommendation, and for the advice of this moment.
#include "daemon/advisor/reasons.hpp"

#include <fmt/core.h>

#include <ostream>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/review/chronicle.hpp"
#include "daemon/review/sentences.hpp"
#include "daemon/review/standing.hpp"
#include "daemon/store/files.hpp"

namespace regroup {
namespace {

constexpr std::size_t faults_in_a_table = 30;

void print_section(std::ostream& out, const TextRows& rows) {
  if (rows.size() < 2) return;
  out << '\n';
  print_table(out, rows);
}

void print_fits(std::ostream& out, const JsonView& reasons) {
  out << "\nReleases\n";
  print_sentences(out, release_sentences(reasons["release_process"]), "  ");
  TextRows classes{{"Releases in a period", "Periods observed", "Expected if Poisson"}};
  for (const JsonView& row : reasons["release_process"]["classes"].items())
    classes.push_back({class_label(row), figure(row["observed"]), figure(row["expected"])});
  print_section(out, classes);
  out << "\nFaults\n";
  print_sentences(out, growth_sentences(reasons["fault_growth"]), "  ");
  print_section(out, input_rows(reasons));
  print_section(out, sensitivity_rows(reasons));
}

void print_counted(std::ostream& out, const JsonView& explanation, const TimeZone& zone) {
  TextRows rows{{"Counted fault", "Opened", "Title"}};
  for (const JsonView& fault : explanation["counted"].items()) {
    if (rows.size() <= faults_in_a_table)
      rows.push_back({fault["label"].text(), zone.format("%Y-%m-%d", *fault["opened"].time()),
                      shorten(fault["title"].text(), 80)});
  }
  print_section(out, rows);
  const long long more = explanation["faults"].integer().value_or(0) - (std::ssize(rows) - 1);
  if (more > 0) out << fmt::format("and {} more\n", grouped(more));
}

}  // namespace

int explain_command(const Invocation& call) {
  const Config config = call.load();
  const std::optional<long long> id = parse_integer(call.text("ID"));
  Database database = open_for_reading(config.database);
  const Transaction transaction(database, Transaction::Kind::read);
  const std::optional<Json> found = explanation_of(database, RecommendationId{id.value_or(0)});
  if (!found)
    call.fail("ID", "matches no recommendation; take a number from \"regroup history PROJECT\"");
  if (call.printed_json(*found)) return 0;

  const JsonView explanation = view_of(*found);
  TimeZone zone;
  for (const Project& project : config.projects)
    zone = project.name == explanation["project"].text() ? project.zone : zone;
  std::ostream& out = call.environment.out;
  const std::string count = fmt::format(
      "{} at {}", counted(*explanation["faults"].integer(), "open fault"),
      release_phrase(*explanation["release"].integer(), explanation["modules"].integer()));
  print_sentences(
      out, {fmt::format("Recommendation {} for {}, {}: {}", *id, explanation["project"].text(),
                        zone.format("%Y-%m-%d %H:%M %Z", *explanation["at"].time()),
                        decision_phrase(explanation))});
  print_sentences(
      out,
      {explanation["threshold"].present()
           ? fmt::format("{}, against a threshold of {}.", count, figure(explanation["threshold"]))
           : fmt::format("{}. There was no threshold: {}.", count,
                         explanation["no_threshold"].text())},
      "  ");
  if (explanation["faults"].integer() > 0) print_sentences(out, {explanation["why"].text()}, "  ");
  if (const JsonView costs = explanation["costs"]; costs["remaining_if_going_on"].present()) {
    print_sentences(out,
                    {fmt::format("To the last release, stopping at this one is expected to cost {} "
                                 "person-hours, and going on {}.",
                                 figure(costs["remaining_if_coordinating"]),
                                 figure(costs["remaining_if_going_on"]))},
                    "  ");
  }
  print_sentences(out, threshold_sentences(explanation, zone), "  ");
  print_fits(out, explanation);
  print_counted(out, explanation, zone);
  TextRows rows{{"Time", "Deliveries and answers"}};
  for (const auto& [at, text] : consequences(explanation, zone))
    rows.push_back({zone.format("%Y-%m-%d %H:%M", at), text});
  print_section(out, rows);
  return 0;
}

int fit_command(const Invocation& call) {
  const Config config = call.load();
  const Project& project = call.project(config);
  const Instant now = call.environment.now();
  Database database = open_for_reading(config.database);
  const Transaction transaction(database, Transaction::Kind::read);
  const Advice advice = take_snapshot(database, config, project, now).advice;
  const Json reasons = reasons_for(project, advice, now);
  Json fit{{"project", project.name}, {"threshold", advice.threshold_value()}};
  for (const char* key :
       {"threshold_range", "threshold_rule", "plain_threshold", "rare_release_factor",
        "sensitivity", "fitted_to", "release_process", "fault_growth", "inputs", "notes"})
    fit[key] = reasons.at(key);
  if (call.printed_json(fit)) return 0;

  std::ostream& out = call.environment.out;
  print_sentences(out, {advice.threshold ? fmt::format("{}: the threshold is {}.", project.name,
                                                       rounded(advice.threshold->value()))
                                         : fmt::format("{} has no threshold: {}.", project.name,
                                                       advice.no_threshold)});
  print_sentences(out, threshold_sentences(view_of(fit), project.zone), "  ");
  print_sentences(
      out,
      {advice.fitted_to
           ? fmt::format("The fits end at the last event, on {}: {} ago.",
                         project.local_date(*advice.fitted_to),
                         format_span(now - *advice.fitted_to))
           : R"(There is no history to fit; run "regroup run --once" or "regroup import".)"},
      "  ");
  print_fits(out, view_of(fit));
  return 0;
}

}  // namespace regroup
