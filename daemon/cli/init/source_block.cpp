#include "daemon/cli/init/source_block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <vector>

#include "connectors/base/errors.hpp"
#include "connectors/base/program.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/layout.hpp"
#include "daemon/cli/init/questions.hpp"
#include "daemon/config/local_source_guess.hpp"

namespace regroup::init {
namespace {

std::string git_remote() {
  try {
    const ProgramResult result = run_program({"git", "ls-remote", "--get-url"}, Seconds{5});
    const std::string remote(trim(result.out));
    return result.status == 0 && remote.find(':') != std::string::npos &&
                   !remote.starts_with("file:")
               ? remote
               : "";
  } catch (const std::runtime_error&) {
    return "";  // Without git there is no clone to look at.
  }
}

std::string chosen_source_type(const Invocation& args) {
  std::vector<std::string> types = guessable_source_types();
  types.insert(types.end(), local_source_types().begin(), local_source_types().end());
  types.insert(types.end(), {"push", "none"});
  return args.choice("--type", types);
}

void find_place(Invocation& args) {
  if (args.has("URL")) return;
  const std::string type = chosen_source_type(args);
  if (type == "git") {
    args.values["URL"] = {"."};
  } else if (type == "file") {
    ask(args, "URL", "Path of the CSV file or the test reports:");
    if (!args.has("URL"))
      throw InputError("--type file needs a path; add one, such as history.csv or reports/");
  } else if (const std::string remote = git_remote(); !remote.empty()) {
    args.values["URL"] = {remote};
  } else {
    ask(args, "URL", "Address of the repository or tracker, or a local path (empty for none):");
  }
}

void add_token(const Invocation& args, const SourceGuess& source, Block& block) {
  const std::string variable = token_variable(args, source);
  const bool has_token = args.has("--token-env") || is_set(variable);
  // A Jenkins token without a user would make the file invalid.
  const bool lacks_owner = source.type == "jenkins" && !args.has("--user");
  if (args.has("--user"))
    block.yaml += fmt::format("        user: {}\n", yaml_text(args.text("--user")));
  if (lacks_owner) block.yaml += "        # user: NAME\n";
  block.yaml += fmt::format("        {}token: {{env: {}}}\n", has_token && !lacks_owner ? "" : "# ",
                            variable);
  if (lacks_owner) {
    block.to_do.push_back(
        fmt::format("Unless the source is public, put a read-only token in {}, name its owner on "
                    "the user line, and take the # off the user and token lines.",
                    variable));
  } else if (!has_token) {
    block.to_do.push_back(fmt::format(
        "{} a read-only token in {}, and take the # off the token line.",
        source.type == "linear" ? "Put" : "Unless the source is public, put", variable));
  }
}

// The source's `faults`, with the names of --bug-types.
std::string fault_filter(const Invocation& args, const SourceGuess& source) {
  std::vector<std::string> names = args.list("--bug-types");
  for (std::string& name : names) name = yaml_text(name);
  const auto type_among = [&](const char* types) {
    return is_one_of(source.type, split(types, ' '));
  };
  if (type_among("github"))
    return fmt::format("{{labels: [{0}], types: [{0}]}}", join(names, ", "));
  if (type_among("gitlab gitea linear")) return fmt::format("{{labels: [{}]}}", join(names, ", "));
  if (type_among("jira redmine azure_devops"))
    return fmt::format("{{types: [{}]}}", join(names, ", "));
  throw InputError(
      "--bug-types needs the address of a tracker, or a file of its issues; leave it out");
}

// The options of `import`, as the keys of a `file` source.
std::string reading_keys(const Invocation& args, bool reads_rows) {
  std::string yaml;
  for (const std::string& name : split("columns bug-types release-types closed-statuses "
                                       "open-statuses date-order time-zone encoding",
                                       ' ')) {
    const std::string option = "--" + name;
    // These two mean something for other sources too.
    if (!args.has(option) || (!reads_rows && (name == "bug-types" || name == "time-zone")))
      continue;
    if (!reads_rows) throw InputError(option + " is for one exported file; leave it out");
    std::vector<std::string> values = args.list(option);
    for (std::string& value : values) value = yaml_text(value);
    const bool is_list = name.ends_with('s');
    yaml += fmt::format("        {}: {}\n", replace_all(name, "-", "_"),
                        is_list ? "[" + join(values, ", ") + "]" : yaml_text(args.text(option)));
  }
  // So that no file is written that could not be loaded.
  static_cast<void>(args.choice("--date-order", {"dmy", "mdy", "ymd"}));
  static_cast<void>(read_column_map(args.list("--columns")));
  return yaml;
}

}  // namespace

std::string token_variable(const Invocation& args, const SourceGuess& source) {
  std::string usual = source.type + "_token";
  std::transform(usual.begin(), usual.end(), usual.begin(),
                 [](unsigned char c) { return std::toupper(c); });
  return variable_name(args, "--token-env", usual);
}

bool is_set(const std::string& variable) {
  const char* value = std::getenv(variable.c_str());
  return value != nullptr && *value != '\0';
}

SourceGuess find_source(Invocation& args) {
  if (const std::string type = chosen_source_type(args); type == "none" || type == "push") {
    if (args.has("URL"))
      throw InputError("--type " + type + " takes no address or path; leave one of the two out");
    if (type == "none") return {};
    return {type,   "",     {{"name", "ci"}},
            "true", "true", "To count one branch only, add branch: main"};
  }
  find_place(args);
  if (!args.has("URL")) return {};
  const std::string place = args.text("URL");
  const bool local = args.has("--type") ? is_one_of(chosen_source_type(args), local_source_types())
                                        : is_local_place(place);
  const auto guess = [&] {
    const std::string type = chosen_source_type(args);
    return (type.empty() ? local : is_one_of(type, local_source_types()))
               ? guess_local_source(place, type)
               : guess_source(place, type);
  };
  if (SourceGuess found = guess(); !found.type.empty()) return found;
  const std::string types = join(local ? local_source_types() : guessable_source_types(), ", ");
  ask(args, "--type",
      fmt::format("What kind of {} is it ({})?", local ? "source" : "server", types));
  if (args.has("--type")) return guess();
  throw InputError(fmt::format(
      "{}; add --type with one of: {}",
      local ? "the path is not the top of a git clone, and has no CSV file or test report"
            : "the address does not show what kind of server it is",
      types));
}

Block source_block(const Invocation& args, const SourceGuess& source) {
  if (args.has("--user") &&
      !is_one_of(source.type, std::vector<std::string>{"jira", "bitbucket", "jenkins", "buildbot"}))
    throw InputError(
        "--user is only for a jira, bitbucket, jenkins or buildbot source; leave it out");
  const bool reads_rows = source.type == "file" && source.faults != "tests";
  const std::string options = reading_keys(args, reads_rows);
  const std::string faults =
      args.has("--bug-types") && !reads_rows ? fault_filter(args, source) : source.faults;
  if (source.type.empty()) {
    return {
        "    # sources: see the manual; until then, use \"regroup import\"\n",
        {args.has("--type")
             ? "It has no source. Add one later, or import history."
             : "It has no source, since no address was given and no git remote was found. Add one "
               "later, or import history."}};
  }
  Block block{fmt::format("    sources:\n      - type: {}\n", source.type)};
  for (const auto& [key, value] : source.keys)
    block.yaml += fmt::format("        {}: {}\n", key, yaml_text(value));
  block.yaml += options;
  if (source.type == "push") {
    const std::string variable = token_variable(args, source);
    block.yaml += fmt::format("        token: {{env: {}}}\n", variable);
    block.to_do.push_back(
        fmt::format("Put a long random token in {}, and have your CI send its reports with it, as "
                    "docs/push.md shows.",
                    variable));
  } else if (!is_one_of(source.type, local_source_types())) {
    add_token(args, source, block);
  } else if (args.has("--token-env")) {
    throw InputError(fmt::format("a {} source takes no token; leave --token-env out", source.type));
  }
  if (!source.releases.empty())
    block.yaml += fmt::format("        releases: {}\n", source.releases);
  if (source.faults.empty()) {
    block.to_do.push_back(fmt::format(
        "A {} source gives no faults: add your tracker as a second source, or import them.",
        source.type));
  } else {
    block.yaml += fmt::format("        faults: {}\n", faults);
  }
  // Leave out the advice to add a user if --user gave one.
  if (!args.has("--user") || source.advice.find("add user:") == std::string::npos)
    block.yaml += fmt::format("        # {}\n", source.advice);
  return block;
}

}  // namespace regroup::init
