#include <algorithm>

#include "daemon/cli/command.hpp"

namespace regroup {
namespace {

// Adds those of `more` whose names are new.
std::vector<Option> merged(std::vector<Option> options, const std::vector<Option>& more) {
  for (const Option& option : more) {
    const auto has_its_name = [&](const Option& other) { return other.name == option.name; };
    if (std::none_of(options.begin(), options.end(), has_its_name)) options.push_back(option);
  }
  return options;
}

}  // namespace

using RunCommand = int(const Invocation&);
RunCommand try_command, init_command, check_command, run_command, health_command, status_command,
    faults_command, history_command, explain_command, ack_command, snooze_command, done_command,
    policy_command, plan_command, fit_command, replay_command, calibrate_command, import_command,
    export_command, report_command, backup_command, prune_command, manual_command,
    completion_command;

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
  constexpr Option from{"--from", "TIME",
                        "Default: the start, or all history if little came since"};
  constexpr Option who{"--by", "NAME", "Who answers; default: your login"};
  constexpr Option note{"--note", "TEXT", "Kept in the history"};
  constexpr Option csv{"--csv", "", "Print CSV"};
  constexpr std::string_view every_day = "Every day";
  constexpr std::string_view setting_up = "Setting up";
  constexpr std::string_view reasons = "Reasons, and what if";
  constexpr std::string_view upkeep = "Upkeep";
  static const std::vector<Option> init_options{
      {"URL", "", "Of a repository or tracker, or a local path; default: this clone's git remote"},
      {"--team-size", "N", "The number of developers"},
      {"--project", "NAME", "Default: from the URL"},
      {"--type", "TYPE", "The kind of source, where the URL does not show it; or none"},
      {"--bug-types", "NAME,...", "The types or labels that are faults; default: bug", repeated},
      {"--token-env", "NAME", "The environment variable that holds its token"},
      {"--user", "NAME", "The token's owner, for Jira Cloud, Bitbucket, Jenkins or Buildbot"},
      {"--chat", "TYPE",
       "slack, teams, discord, mattermost, google_chat, matrix, email, webhook, or console "
       "(default)"},
      {"--chat-channel", "ID", "The Matrix room, or the channel of a Slack or Mattermost bot"},
      {"--chat-url", "URL", "The Matrix, Mattermost or mail server; never a webhook's address"},
      {"--chat-secret-env", "NAME",
       "The variable that holds the webhook's address, the token or the password"},
      {"--mail-from", "ADDRESS", "The sender"},
      {"--mail-to", "ADDRESS,...", "The recipients", repeated},
      {"--mail-user", "NAME", "The login at the mail server; default: none"},
      {"--sprints", "LENGTH", "For a team that plans in sprints: 1w to 8w, or none"},
      {"--planning", "TIME", "Any sprint planning, as 2026-01-05 or 2026-01-05T10:00"},
      {"--modules", "N", "Planned releases, for a project that ends"},
      {"--time-zone", "ZONE", "Default: this machine's"}};
  static const std::vector<Option> reading_options{
      {"--columns", "ROLE=HEADING,...",
       "Roles: id, created, closed, status, type, labels, title, updated, priority, resolution, "
       "assignee, url",
       repeated},
      {"--bug-types", "NAME,...", "The types or labels that are faults; '*' for every row",
       repeated},
      {"--release-types", "NAME,...", "The types that are releases once done", repeated},
      {"--closed-statuses", "NAME,...", "More statuses that mean closed", repeated},
      {"--open-statuses", "NAME,...", "More statuses that mean open", repeated},
      {"--date-order", "ORDER", "dmy, mdy or ymd"},
      {"--time-zone", "ZONE", "Of times without an offset"},
      {"--encoding", "NAME", "For a code page other than Windows-1252"}};
  static const std::vector<Option> try_options{
      {"URL", "",
       "Of a repository or tracker, or a FILE as for import; default: this clone's remote"},
      {"--team-size", "N", "The number of developers who would stop; default: 8"},
      set,
      {"--output", "FILE", "Also write the page of charts and reasons"}};
  static const std::vector<Command> all{
      {every_day,
       "status",
       "Show where each project stands",
       "status billing",
       status_command,
       {{"PROJECT", "", "Default: all"}}},
      {every_day,
       "faults",
       "List the open faults that count, with their assignees",
       "faults billing --backlog",
       faults_command,
       {project, {"--backlog", "", "Add the open faults that do not count"}, csv}},
      {every_day,
       "ack",
       "Say that the team is coordinating; pauses the reminders",
       "ack billing --note \"fixing today\"",
       ack_command,
       {project, who, note}},
      {every_day,
       "snooze",
       "Put off the open call, or keep new calls away for a time",
       "snooze billing --for 2d",
       snooze_command,
       {project,
        {"DURATION", "", "The same as --for"},
        {"--for", "DURATION", "In working time; default: 1d, if a call is open"},
        {"--until", "TIME", "A date or a time"},
        {"--undo", "", "Take back the snooze"},
        who,
        note}},
      {every_day,
       "done",
       "End the coordination; open faults go to the backlog",
       "done billing",
       done_command,
       {project, {"--undo", "", "Take back the last done"}, who, note}},
      {every_day,
       "history",
       "List recommendations, answers and deliveries",
       "history billing --calls --since 90d",
       history_command,
       {project,
        {"--calls", "", "One line for each call, with who answered and how it ended"},
        {"--since", "TIME", "A date, a time, or a duration before now"},
        {"--until", "TIME", "The same; not included"},
        {"--decision", "WORD", "continue or coordinate"},
        {"--limit", "N", "The newest N; default: 40 in a table, else all"},
        csv}},
      {every_day,
       "report",
       "Write a page of charts and reasons",
       "report billing --output billing.html",
       report_command,
       {project, {"--output", "FILE", "Default: standard output"}}},
      {setting_up, "try", "See what it would have advised your team; needs no setup",
       "try https://github.com/acme/billing --team-size 8", try_command,
       merged(merged(try_options, init_options), reading_options)},
      {setting_up, "init", "Write a first configuration",
       "init https://github.com/acme/billing --team-size 8", init_command,
       merged(init_options, reading_options)},
      {setting_up,
       "check",
       "Validate the configuration; try its sources and channels",
       "check --connect --send-test",
       check_command,
       {{"PROJECT", "", "Only this project and its channels; default: all"},
        {"--no-secrets", "", "Read no secret, as in a pull request's CI"},
        {"--connect", "", "Read from each source, and check each chat bot's access"},
        {"--send-test", "", "Send a test message to each channel"}}},
      {setting_up,
       "run",
       "Poll, decide and alert until stopped",
       "run --once",
       run_command,
       {{"--once", "", "Do one round, and exit"}}},
      {setting_up, "import", "Read history from native CSV or a tracker's export",
       "import billing jira.csv --dry-run", import_command,
       merged({project,
               {"FILE", "", "A CSV file, or the JSON of gh issue list", required},
               {"--dry-run", "", "Report, but store nothing"},
               {"--remove", "", "Take the rows of an earlier import out again"},
               {"--source", "NAME", "Join the rows to this source, whose polled rows win"}},
              reading_options)},
      {setting_up,
       "calibrate",
       "Find the price of a stop that gives a pace you can bear",
       "calibrate billing --every 6w",
       calibrate_command,
       {project,
        {"--every", "DURATION", "Working time from one call to the next", required},
        from,
        set}},
      {reasons,
       "explain",
       "Show the reasons for a recommendation",
       "explain 42",
       explain_command,
       {{"ID", "", "From an alert or from history", required}}},
      {reasons,
       "replay",
       "Show what it would have advised, and the modelled cost",
       "replay billing --from 2026-01-01",
       replay_command,
       {project, from, set}},
      {reasons,
       "fit",
       "Show the fitted processes and their tests",
       "fit billing",
       fit_command,
       {project, set}},
      {reasons,
       "policy",
       "Compute the thresholds, or ask what if",
       "policy billing --sweep costs.switch_hours=7,14,28",
       policy_command,
       {project,
        set,
        {"--sweep", "KEY=A,B,...", "Set several values of one key side by side"},
        csv}},
      {reasons,
       "plan",
       "Find the smallest team for a deadline",
       "plan billing --effort 1000h --deadline 150h",
       plan_command,
       {project,
        {"--effort", "DURATION", "Person-hours of development", required},
        {"--deadline", "DURATION", "Working time until the last release", required},
        set}},
      {upkeep,
       "health",
       "Say whether the daemon is running and not stuck",
       "health",
       health_command,
       {}},
      {upkeep,
       "export",
       "Print the history as native CSV",
       "export billing > billing.csv",
       export_command,
       {project}},
      {upkeep,
       "backup",
       "Copy the database, even while the daemon runs",
       "backup regroup-backup.db",
       backup_command,
       {{"FILE", "", "Where to", required}, {"--force", "", "Replace the file if it exists"}}},
      {upkeep,
       "prune",
       "Drop the details of old \"continue\" recommendations",
       "prune --before 90d --dry-run",
       prune_command,
       {{"--before", "TIME", "A date, a time, or a duration before now", required},
        {"--dry-run", "", "Report, but change nothing"}}},
      {upkeep, "manual", "Print the man page", "manual | man -l -", manual_command},
      {upkeep, "completion", "Print the completion script for bash", "completion > regroup.bash",
       completion_command},
  };
  return all;
}

}  // namespace regroup
