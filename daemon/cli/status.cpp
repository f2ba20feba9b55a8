#include <fmt/core.h>

#include <ostream>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/advisor/reasons.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/review/messages.hpp"
#include "daemon/review/sentences.hpp"
#include "daemon/review/standing.hpp"
#include "daemon/store/files.hpp"

namespace regroup {
namespace {

std::vector<std::string> next_steps(const Project& project, const JsonView& standing) {
  const std::string name = shell_word(project.name);
  const std::string state = standing["state"].text();
  if (project.sources.empty() && !standing["last_event"].present()) {
    return {fmt::format(
        "It has no data: add sources to the configuration, or run \"regroup import {} FILE\".",
        name)};
  }
  if (state == "coordinating")
    return {fmt::format("When the team has finished, run \"regroup done {}\".", name)};
  if (state != "due" || standing["episode"]["snoozed_until"].present()) return {};
  return {standing["why"].text(),
          fmt::format(R"(Answer with "regroup ack {}"; snooze and done work the same way.)", name)};
}

void print_details(std::ostream& out, const Project& project, const JsonView& standing,
                   bool in_full, Instant now) {
  const bool troubled = standing["stale"].is_true() || !standing["undelivered"].items().empty();
  if (!in_full && !troubled && standing["state"].text() == "developing" &&
      standing["threshold"].present())
    return;
  out << '\n';
  print_sentences(out, {project.name + ": " + verdict(standing, project.zone)});
  print_sentences(out, next_steps(project, standing), "  ");
  if (in_full) print_sentences(out, threshold_sentences(standing, project.zone), "  ");
  if (const std::optional<Instant> since = standing["counting_since"].time();
      in_full && since && standing["faults"].present()) {
    print_sentences(out,
                    {fmt::format("Faults count from {}; older open ones are the backlog.",
                                 project.local_time(*since))},
                    "  ");
  }
  if (in_full || troubled)
    print_sentences(out, health_sentences(standing, project.zone, now), "  ");
}

}  // namespace

int status_command(const Invocation& call) {
  const Config config = call.load();
  const std::span<const Project> projects =
      call.has("PROJECT") ? std::span(&call.project(config), 1) : std::span(config.projects);
  const Instant now = call.environment.now();
  Database database = open_for_reading(config.database);
  Json standings = Json::array();
  for (const Project& project : projects) {
    const Transaction transaction(database, Transaction::Kind::read);
    const Snapshot snapshot = take_snapshot(database, config, project, now);
    standings.push_back(
        standing_of(database, project, snapshot, reasons_for(project, snapshot.advice, now), now));
  }
  if (call.printed_json(call.has("PROJECT") ? standings.front() : standings)) return 0;

  const std::vector<JsonView> views = view_of(standings).items();
  TextRows rows{{"Project", "State", "Releases", "Faults", "Threshold", "Backlog"}};
  for (const JsonView& standing : views) {
    rows.push_back({standing["project"].text(),
                    standing["state"].text() + (standing["stale"].is_true() ? ", stale" : ""),
                    figure(standing["releases"]) +
                        (standing["modules"].present() ? " of " + figure(standing["modules"]) : ""),
                    figure(standing["faults"]), figure(standing["threshold"]),
                    figure(standing["backlog"])});
  }
  std::ostream& out = call.environment.out;
  print_table(out, rows);
  for (std::size_t i = 0; i < views.size(); ++i)
    print_details(out, projects[i], views[i], views.size() == 1, now);
  if (!views.front()["daemon_running"].is_true()) {
    out << "\nThe daemon is not running, so nothing is polled or sent. Start it with \"regroup "
           "run\".\n";
  }
  return 0;
}

}  // namespace regroup
