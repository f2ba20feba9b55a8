#include "daemon/cli/try/next_commands.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/text.hpp"

namespace regroup::trial {
namespace {

// Those of the given options that the command `name` takes, each after a space.
std::string options_for(std::string_view name, const Invocation& args) {
  const auto command = std::find_if(commands().begin(), commands().end(),
                                    [&](const Command& other) { return other.name == name; });
  std::string words;
  for (const Option& option : command->options) {
    if (!option.is_named()) continue;
    for (const std::string& value : args.all(option.name))
      words += fmt::format(" {} {}", option.name, shell_word(value));
  }
  return args.has("--config") ? words + " --config " + shell_word(args.text("--config")) : words;
}

}  // namespace

std::vector<std::string> next_commands(const Invocation& args, const Project& project,
                                       bool by_import) {
  const std::string given = args.text("URL");
  const std::string place = shell_word(given.starts_with('-') ? "./" + given : given);
  Invocation for_init = args;
  for_init.values["--team-size"] = {std::to_string(project.team_size)};
  if (!by_import) return {"regroup init " + place + options_for("init", for_init)};
  for_init.values["--type"] = {"none"};
  for_init.values.erase("--bug-types");
  return {"regroup init" + options_for("init", for_init),
          fmt::format("regroup import {} {}{}", shell_word(project.name), place,
                      options_for("import", args))};
}

}  // namespace regroup::trial
