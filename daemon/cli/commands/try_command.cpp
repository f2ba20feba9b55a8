#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "connectors/base/errors.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/file_options.hpp"
#include "daemon/cli/init/channel_block.hpp"
#include "daemon/cli/init/first_configuration.hpp"
#include "daemon/cli/init/source_block.hpp"
#include "daemon/cli/report_file.hpp"
#include "daemon/cli/try/one_off_sync.hpp"
#include "daemon/cli/try/screen.hpp"
#include "daemon/config/local_source_guess.hpp"
#include "daemon/decisions/importing.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/snapshot.hpp"
#include "daemon/web/project_page.hpp"

namespace regroup {
namespace {

// The first replayed threshold needs some history before it.
constexpr std::chrono::weeks lead_in{26};

// Whether the source is one file that `import` reads, and not test reports or a pattern.
bool is_history_file(const SourceGuess& source) {
  if (source.type != "file" || source.faults == "tests") return false;
  const std::string& path = source.keys.front().second;
  std::error_code unreadable;
  return std::filesystem::exists(path, unreadable) ||
         path.find_first_of("*?[") == std::string::npos;
}

// The configuration that `init` would write, with --set applied. It has no chat, and asks a server
// for no releases. A history file is not its source, since that is imported.
Config trial_config(const Invocation& given, SourceGuess source, const std::string& variable) {
  Environment no_questions = given.environment;
  no_questions.interactive = false;
  Invocation args{no_questions, given.values};
  // The chat's options reach only the printed command, which must work and show no secret.
  static_cast<void>(init::channel_block(args));
  std::erase_if(args.values, [](const auto& option) {
    return option.first.starts_with("--chat") || option.first.starts_with("--mail");
  });
  args.values.try_emplace("--team-size", std::vector<std::string>{"8"});
  LoadOptions options{.for_service = !source.faults.empty(), .overrides = args.all("--set")};
  if (is_history_file(source)) options.overrides.insert(options.overrides.begin(), "sources=");
  if (!variable.empty() && !source.faults.empty()) {
    source.releases.clear();
    if ((args.has("--token-env") || args.has("--user") || source.type == "linear") &&
        !init::is_set(variable))
      throw InputError(variable + " is not set; put a read-only token in it");
  }
  const init::FirstConfiguration first = init::first_configuration(args, source);
  options.project = first.project;
  try {
    return parse_config(first.file.yaml, "try", options);
  } catch (const InputError& error) {
    // Drop the line's number, since the user has no such file.
    const std::string message = error.what();
    throw InputError(message.starts_with("try:") ? message.substr(message.find(' ') + 1) : message);
  }
}

std::vector<std::string> reading_notes(const HistoryFileSummary& file) {
  std::vector<std::string> notes = file.notes;
  std::vector<std::string> reasons;
  for (const auto& [reason, rows] : file.skipped)
    reasons.push_back(fmt::format("{} ({})", reason, grouped(rows)));
  if (!reasons.empty()) notes.push_back("Rows left out: " + join(reasons, ", ") + ".");
  return notes;
}

// What to do about a source in which no fault was found.
std::string no_faults_hint(const SourceGuess& source, bool is_server) {
  if (source.faults != "true")
    return " A test or build becomes a fault once it has failed in two builds in a row.";
  return is_server ? " If your bugs have another label or type, name it with --bug-types." : "";
}

// The command that sets up what `args` has tried. The argument URL must hold no secret.
std::string init_line(Invocation args, const Project& project) {
  args.values["--team-size"] = {std::to_string(project.team_size)};
  const std::string place = args.text("URL");
  std::string line = "regroup init " + shell_word(place.starts_with('-') ? "./" + place : place);
  const auto init = std::find_if(commands().begin(), commands().end(),
                                 [](const Command& command) { return command.name == "init"; });
  for (const Option& option : init->options) {
    if (!option.is_named()) continue;
    for (const std::string& value : args.all(option.name))
      line += fmt::format(" {} {}", option.name, shell_word(value));
  }
  return args.has("--config") ? line + " --config " + shell_word(args.text("--config")) : line;
}

}  // namespace

int try_command(const Invocation& given) {
  Invocation args = given;
  const SourceGuess source = init::find_source(args);
  if (source.type.empty() || source.type == "push")
    throw InputError(
        "there is nothing to try; give the address of a repository or tracker, or a file");
  const bool is_server = !is_one_of(source.type, local_source_types());
  if (is_server) args.values["URL"] = {address_without_secrets(args.text("URL"))};
  const std::string place = args.text("URL");
  const std::string variable = is_server ? init::token_variable(args, source) : "";
  const Config config = trial_config(args, source, variable);
  const Project& project = config.projects.front();

  trial::Screen screen{.subject = is_server ? place.substr(place.find("://") + 3)
                                  : is_history_file(source)
                                      ? std::filesystem::path(place).filename().string()
                                      : place,
                       .team_size_is_default = !args.has("--team-size") && project.team_size == 8};
  Database database = open_for_reading({});  // In memory, so that nothing is ever left behind.
  const Instant floor = args.environment.now() - trial::replayed_span - lead_in;
  if (is_history_file(source)) {
    const HistoryFileSummary file =
        import_history(database, config, project,
                       {source.keys.front().second, file_options(args, project)},
                       args.environment.now())
            .file;
    screen.notes = reading_notes(file);
  } else if (!source.faults.empty()) {
    screen.notes = trial::sync_once(database, project, is_server ? floor : Instant{}, variable,
                                    args.environment);
  }

  const Instant now = args.environment.now();
  if (source.faults.empty()) {
    screen.findings.missing = fmt::format(
        "A {} gives only releases, so regroup also needs a tracker. Run \"regroup try\" with your "
        "tracker's address, or with an export of its bugs.",
        is_server ? source.type + " source" : "git clone");
  } else {
    const History history = load_snapshot(database, config, project, now).history;
    screen.findings =
        trial::findings_of(project, history, is_server ? std::optional(floor) : std::nullopt, now);
    if (history.faults.empty()) screen.findings.missing += no_faults_hint(source, is_server);
  }
  if (args.has("--output")) {
    write_report_file(args, project_report(database, config, project, now));
    screen.remarks.push_back("Wrote " + args.text("--output") + "; open it in a browser.");
  }
  if (args.has("--set"))
    screen.remarks.emplace_back(
        "To keep what you gave with --set, write it into the file that init makes.");
  screen.next = init_line(args, project);
  if (!args.printed_receipt(trial::screen_json(screen, project)))
    trial::print_screen(args.environment.out, screen, project);
  return 0;
}

}  // namespace regroup
