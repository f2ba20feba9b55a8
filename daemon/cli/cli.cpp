#include "daemon/cli/cli.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <ostream>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/service/log.hpp"
#include "policy/no_answer.hpp"

namespace regroup {
namespace {

void add_option(CLI::App& app, const Option& option) {
  const std::string name(option.name);
  const std::string help(option.help);
  if (option.is_flag()) {
    app.add_flag(name, help);
    return;
  }
  CLI::Option* added = app.add_option(name, help)
                           ->expected(1)
                           ->type_name(std::string(option.value))
                           ->required(option.use == Option::Use::required);
  added->multi_option_policy(option.use == Option::Use::repeated ? CLI::MultiOptionPolicy::TakeAll
                                                                 : CLI::MultiOptionPolicy::Throw);
}

void describe_commands(CLI::App& app) {
  app.set_version_flag("--version", "regroup " REGROUP_VERSION);
  app.require_subcommand(0, 1);
  for (const Option& option : global_options()) add_option(app, option);
  for (const Command& command : commands()) {
    CLI::App* added = app.add_subcommand(std::string(command.name), std::string(command.summary));
    added->group(std::string(command.group))
        ->footer(fmt::format("Example:\n  regroup {}", command.example));
    for (const Option& option : command.options) add_option(*added, option);
    for (const Option& option : global_options()) add_option(*added, option);
  }
  app.footer(
      "For a command's options and an example, run \"regroup COMMAND --help\".\n"
      "Exit status: 0 done, 1 failed at run time, 2 wrong usage, configuration or input.");
}

std::string usage_problem(const CLI::App& app, const CLI::App& command,
                          const CLI::ParseError& error) {
  if (!app.remaining().empty())
    return fmt::format("\"{}\" stands before the command, and belongs after it",
                       app.remaining().front());
  if (command.remaining().empty() || !command.remaining().front().starts_with("--"))
    return error.what();
  std::vector<std::string> names;
  for (const CLI::Option* option : command.get_options()) {
    if (option->nonpositional()) names.push_back(option->get_name());
  }
  const std::string given =
      command.remaining().front().substr(0, command.remaining().front().find('='));
  return fmt::format("{} is no option of {}; {}", given, command.get_name(), suggest(given, names));
}

[[noreturn]] void refuse_usage(const CLI::App& app, const CLI::ParseError& error) {
  if (!app.get_subcommands().empty()) {
    const CLI::App& command = *app.get_subcommands().front();
    throw InputError(fmt::format("{} (see \"regroup {} --help\")",
                                 usage_problem(app, command, error), command.get_name()));
  }
  const std::vector<std::string> extras = app.remaining();
  if (extras.empty() || extras.front().starts_with('-'))
    throw InputError(fmt::format("{}; see \"regroup --help\"", error.what()));
  std::vector<std::string> names;
  for (const Command& command : commands()) names.emplace_back(command.name);
  throw InputError(
      fmt::format("\"{}\" is no command; {}", extras.front(), suggest(extras.front(), names)));
}

int dispatch(std::vector<std::string> arguments, const Environment& environment) {
  CLI::App app("Tells a software team when to stop building and fix its faults.", "regroup");
  describe_commands(app);
  try {
    if (!arguments.empty() && arguments.front() == "help") {
      arguments.erase(arguments.begin());
      arguments.emplace_back("--help");
    }
    std::reverse(arguments.begin(), arguments.end());
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    return app.exit(request, environment.out, environment.err);
  } catch (const CLI::ParseError& error) {
    refuse_usage(app, error);
  }
  if (app.get_subcommands().empty()) {
    environment.err << app.help();
    return 2;
  }
  const CLI::App* chosen = app.get_subcommands().front();
  Invocation invocation{environment};
  for (const CLI::App* level : {static_cast<const CLI::App*>(&app), chosen}) {
    for (const CLI::Option* option : level->get_options()) {
      if (option->count() > 0) invocation.values[option->get_name()] = option->results();
    }
  }
  const auto is_chosen = [&](const Command& command) { return command.name == chosen->get_name(); };
  return std::find_if(commands().begin(), commands().end(), is_chosen)->run(invocation);
}

}  // namespace

int run_cli(std::vector<std::string> arguments, const Environment& environment) {
  const auto complain = [&](std::string_view text, int status) {
    if (environment.journal)
      log(environment, Level::error, text);
    else
      environment.err << "regroup: " << one_line(text) << '\n';
    return status;
  };
  try {
    const int status = dispatch(std::move(arguments), environment);
    if (environment.out.flush()) return status;
    return errno == EPIPE
               ? status
               : complain("standard output cannot be written; check that its disk has room", 1);
  } catch (const InputError& error) {
    return complain(error.what(), 2);
  } catch (const policy::NoAnswer& error) {
    return complain(fmt::format("the model has no answer: {}", error.what()), 2);
  } catch (const std::exception& error) {
    return complain(error.what(), 1);
  }
}

}  // namespace regroup
