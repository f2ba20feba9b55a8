#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/wording/explanation_sentences.hpp"
#include "daemon/wording/status_sentences.hpp"

namespace regroup {
namespace {

void print_details(std::ostream& out, const Project& project, const Status& status, bool in_full,
                   Instant now) {
  const bool troubled = status.stale || !status.undelivered.empty() || !status.error.empty();
  if (!in_full && !troubled && status.unweighted.empty() && status.urgent.empty() &&
      !status.snoozed_until && status.state == State::developing && status.threshold)
    return;
  out << '\n';
  print_sentences(out, {project.name + ": " + verdict(status, project.zone)});
  if (!status.error.empty() && !status.faults) return;
  print_sentences(out, call_sentences(status, project.zone, now), "  ");
  print_sentences(out, backlog_sentences(status), "  ");
  print_sentences(out, weight_sentences(status), "  ");
  print_sentences(out, next_steps(status), "  ");
  if (const std::string reason = threshold_reason(status); in_full && !reason.empty())
    print_sentences(out, {reason}, "  ");
  if (in_full) print_sentences(out, outlook_sentences(status.explanation, project.zone), "  ");
  if (in_full && status.counting_since && status.faults) {
    print_sentences(
        out,
        {fmt::format("Faults count from {}; older open ones, and what calls left, are the backlog.",
                     project.local_time(*status.counting_since))},
        "  ");
  }
  if (in_full || troubled) print_sentences(out, health_sentences(status, project.zone, now), "  ");
}

}  // namespace

int status_command(const Invocation& args) {
  const Config config = args.load();
  const std::span<const Project> projects =
      args.has("PROJECT") ? std::span(&args.project(config), 1) : std::span(config.projects);
  const Instant now = args.environment.now();
  Database database = open_for_reading(config.database);
  std::vector<Status> statuses;
  for (const Project& project : projects)
    statuses.push_back(load_status(database, config, project, now));
  const int exit_status = std::any_of(statuses.begin(), statuses.end(),
                                      [](const Status& status) { return !status.error.empty(); })
                              ? 1
                              : 0;
  if (args.printed_json(args.has("PROJECT") ? json_text(statuses.front()) : json_text(statuses)))
    return exit_status;

  TextRows rows{{"Project", "State", "Releases", "Faults", "Threshold", "Backlog"}};
  for (const Status& status : statuses) {
    rows.push_back({status.project,
                    status.error.empty() ? state_phrase(status.state, status.stale) : "error",
                    releases_figure(status), faults_figure(status.faults, status.weight),
                    threshold_figure(threshold_in_force(status.call, status.threshold)),
                    figure(status.backlog)});
  }
  std::ostream& out = args.environment.out;
  print_table(out, rows);
  for (std::size_t i = 0; i < statuses.size(); ++i)
    print_details(out, projects[i], statuses[i], statuses.size() == 1, now);
  if (!statuses.front().daemon_running) {
    out << "\nThe daemon is not running, so nothing is polled or sent. Start it with \"regroup "
           "run\".\n";
  } else if (daemon_runs_other_settings(config.database, config.version)) {
    print_sentences(out << '\n', {std::string(reload_hint)});
  }
  return exit_status;
}

}  // namespace regroup
