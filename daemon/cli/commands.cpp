#include "daemon/cli/command.hpp"
#include "daemon/service/service.hpp"

namespace regroup {

using RunCommand = int(const Invocation&);
RunCommand init_command, check_command, status_command, history_command, explain_command,
    ack_command, snooze_command, done_command, policy_command, plan_command, fit_command,
    replay_command, import_command, export_command, report_command, backup_command, manual_command,
    completion_command;

namespace {

int run_command(const Invocation& call) {
  return run_service(find_config(call.text("--config")), call.environment, call.has("--once")) ? 0
                                                                                               : 1;
}

}  // namespace

const std::vector<Option>& global_options() {
  static const std::vector<Option> options{
      {"--config", "FILE", "Default: $REGROUP_CONFIG, ./regroup.yaml, /etc/regroup/regroup.yaml"},
      {"--json", "", "Print JSON, with times in UTC"}};
  return options;
}

const std::vector<Command>& commands() {
  using enum Option::Use;
  constexpr Option project{"PROJECT", "", "A project of the configuration", required};
  constexpr Option set{"--set", "KEY=VALUE", "Change a key of the project, for this command only",
                       repeated};
  constexpr Option who{"--by", "NAME", "Who answers; default: your login"};
  constexpr Option note{"--note", "TEXT", "Kept in the history"};
  constexpr Option csv{"--csv", "", "Print CSV"};
  static const std::vector<Command> all{
      {"init",
       "Write a first configuration",
       "init https://github.com/acme/billing --team-size 8",
       init_command,
       {{"URL", "", "Of a repository or tracker; default: this clone's git remote"},
        {"--team-size", "N", "The number of developers"},
        {"--project", "NAME", "Default: from the URL"},
        {"--type", "TYPE", "The kind of server, where the URL does not show it"},
        {"--token-env", "NAME", "The environment variable that holds its token"},
        {"--chat", "TYPE",
         "slack, teams, discord, mattermost, google_chat, webhook, or console (default)"},
        {"--modules", "N", "Planned releases, for a project that ends"},
        {"--time-zone", "ZONE", "Default: this machine's"}}},
      {"check",
       "Validate the configuration; try its sources and channels",
       "check --connect --send-test",
       check_command,
       {{"--connect", "", "Read from each source, and show what would count"},
        {"--send-test", "", "Send a test message to each channel"}}},
      {"run",
       "Poll, decide and alert until stopped",
       "run --once",
       run_command,
       {{"--once", "", "Do one round, and exit"}}},
      {"status",
       "Show where each project stands",
       "status billing",
       status_command,
       {{"PROJECT", "", "Default: all"}}},
      {"history",
       "List recommendations, answers and deliveries",
       "history billing --since 30d --decision coordinate",
       history_command,
       {project,
        {"--since", "TIME", "A date, a time, or a duration before now"},
        {"--until", "TIME", "The same; not included"},
        {"--decision", "WORD", "continue or coordinate"},
        {"--limit", "N", "The newest N; default: 40 in a table, else all"},
        csv}},
      {"explain",
       "Show the reasons for a recommendation",
       "explain 42",
       explain_command,
       {{"ID", "", "From an alert or from history", required}}},
      {"ack",
       "Say that the team is coordinating; ends the reminders",
       "ack billing --note \"fixing today\"",
       ack_command,
       {project, who, note}},
      {"snooze",
       "Put off the reminders",
       "snooze billing --for 2d",
       snooze_command,
       {project,
        {"DURATION", "", "The same as --for"},
        {"--for", "DURATION", "In working time; default: 1d"},
        {"--until", "TIME", "A date or a time"},
        who,
        note}},
      {"done",
       "End the coordination; open faults go to the backlog",
       "done billing",
       done_command,
       {project, {"--undo", "", "Take back the last done"}, who, note}},
      {"policy",
       "Compute the thresholds, or ask what if",
       "policy billing --sweep costs.switch_hours=7,14,28",
       policy_command,
       {project,
        set,
        {"--sweep", "KEY=A,B,...", "Set several values of one key side by side"},
        csv}},
      {"plan",
       "Find the smallest team for a deadline",
       "plan billing --effort 1000h --deadline 150h",
       plan_command,
       {project,
        {"--effort", "DURATION", "Person-hours of development", required},
        {"--deadline", "DURATION", "Working time until the last release", required},
        set}},
      {"fit",
       "Show the fitted processes and their tests",
       "fit billing",
       fit_command,
       {project, set}},
      {"replay",
       "Show what it would have advised, and the modelled cost",
       "replay billing --from 2026-01-01",
       replay_command,
       {project, {"--from", "TIME", "Default: the configured start, else the first event"}, set}},
      {"import",
       "Read history from native CSV or a tracker's export",
       "import billing jira.csv --dry-run",
       import_command,
       {project,
        {"FILE", "", "A CSV file", required},
        {"--dry-run", "", "Report, but store nothing"},
        {"--remove", "", "Take the rows of an earlier import out again"},
        {"--source", "NAME", "Join the rows to this source, whose polled rows win"},
        {"--columns", "ROLE=HEADING,...",
         "Roles: id, created, closed, status, type, labels, title, updated", repeated},
        {"--bug-types", "NAME,...", "The types or labels that are faults", repeated},
        {"--release-types", "NAME,...", "The types that are releases once done", repeated},
        {"--closed-statuses", "NAME,...", "More statuses that mean closed", repeated},
        {"--date-order", "ORDER", "dmy, mdy or ymd"},
        {"--time-zone", "ZONE", "Of times without an offset"},
        {"--encoding", "NAME", "For a code page other than Windows-1252"}}},
      {"export",
       "Print the history as native CSV",
       "export billing > billing.csv",
       export_command,
       {project}},
      {"report",
       "Write a page of charts and reasons",
       "report billing --output billing.html",
       report_command,
       {project, {"--output", "FILE", "Default: standard output"}}},
      {"backup",
       "Copy the database, even while the daemon runs",
       "backup regroup-backup.db",
       backup_command,
       {{"FILE", "", "Where to", required}, {"--force", "", "Replace the file if it exists"}}},
      {"manual", "Print the man page", "manual | man -l -", manual_command},
      {"completion", "Print the completion script for bash", "completion > regroup.bash",
       completion_command},
  };
  return all;
}

}  // namespace regroup
