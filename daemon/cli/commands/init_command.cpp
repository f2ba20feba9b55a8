#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "connectors/base/errors.hpp"
#include "connectors/base/handles.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/program.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/config/source_guess.hpp"

namespace regroup {
namespace {

// Asks a person for an option that was left out.
void ask(Invocation& args, const std::string& option, std::string_view question) {
  if (args.has(option) || !args.environment.interactive) return;
  args.environment.err << question << ' ' << std::flush;
  std::string answer;
  std::getline(args.environment.in, answer);
  if (!trim(answer).empty()) args.values[option] = {std::string(trim(answer))};
}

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

std::string local_zone_name() {
  const char* variable = std::getenv("TZ");
  std::error_code no_link;
  std::string from_file;
  std::ifstream("/etc/timezone") >> from_file;
  for (std::string name :
       {std::string(variable == nullptr ? "" : variable),
        std::filesystem::read_symlink("/etc/localtime", no_link).string(), from_file}) {
    if (const std::size_t folder = name.find("zoneinfo/"); folder != std::string::npos)
      name.erase(0, folder + 9);
    if (name.starts_with(':')) name.erase(0, 1);
    if (!name.empty() && TimeZone::named(name)) return name;
  }
  return "UTC";
}

std::string yaml_text(const std::string& text) {
  const std::string lowered = lowercase(text);
  const bool plain =
      lowered.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-./:") == std::string::npos &&
      !text.ends_with(':') && !text.starts_with('-') && lowered != "null";
  return plain ? text : dump_json(text);
}

SourceGuess find_source(Invocation& args) {
  if (const std::string remote = args.has("URL") ? "" : git_remote(); !remote.empty())
    args.values["URL"] = {remote};
  ask(args, "URL", "Address of the repository or tracker (empty for none):");
  if (!args.has("URL")) return {};
  const auto guess = [&] {
    return guess_source(args.text("URL"), args.choice("--type", guessable_source_types()));
  };
  if (guess().type.empty())
    ask(args, "--type",
        fmt::format("What kind of server is it ({})?", join(guessable_source_types(), ", ")));
  if (guess().type.empty())
    throw InputError(
        "the address does not show what kind of server it is; add --type with one of: " +
        join(guessable_source_types(), ", "));
  return guess();
}

std::string token_variable(const Invocation& args, const SourceGuess& source) {
  std::string usual = source.type + "_token";
  std::transform(usual.begin(), usual.end(), usual.begin(),
                 [](unsigned char c) { return std::toupper(c); });
  if (args.text("--token-env").find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") !=
      std::string::npos) {
    throw InputError("--token-env takes the name of a variable, such as " + usual +
                     ", and not the token itself");
  }
  return args.text("--token-env").empty() ? usual : args.text("--token-env");
}

std::string source_block(const SourceGuess& source, const std::string& variable, bool has_token) {
  if (source.type.empty())
    return "    # sources: see the manual; until then, use \"regroup import\"\n";
  std::string block = fmt::format("    sources:\n      - type: {}\n", source.type);
  for (const auto& [key, value] : source.keys)
    block += fmt::format("        {}: {}\n", key, yaml_text(value));
  block += fmt::format("        {}token: {{env: {}}}\n", has_token ? "" : "# ", variable);
  if (!source.releases.empty()) block += fmt::format("        releases: {}\n", source.releases);
  return block + fmt::format("        faults: {}\n        # {}\n", source.faults, source.advice);
}

void write_new_file(const std::filesystem::path& path, const std::string& text) {
  const FileDescriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file || write(file.get(), text.data(), text.size()) != std::ssize(text)) {
    const std::string cause = std::generic_category().message(errno);
    if (file) unlink(path.c_str());
    throw std::runtime_error(
        fmt::format("{}: cannot write it ({}); check its folder", path.string(), cause));
  }
}

constexpr std::string_view first_configuration =
    R"(# regroup's configuration. After a change, run "regroup check".
channels:
  team:
{}
projects:
  {}:
    team_size: {}
    {}  # planned releases, for a project that ends
    start: {}  # faults that are older are backlog, and raise no alert
    calendar:
      time_zone: {}
      days: [mon, tue, wed, thu, fri]
      hours: "09:00-17:00"
    # costs:                     # in person-hours; these are the defaults
    #   switch_hours: 4          # what a stop costs each developer
    #   carry_hours_per_week: 1  # what each open fault costs the team
{}    notify: [team]
)";

}  // namespace

int init_command(const Invocation& given) {
  Invocation args = given;
  const char* variable = std::getenv("REGROUP_CONFIG");
  const std::filesystem::path path = args.has("--config") ? args.text("--config")
                                     : variable != nullptr && *variable != '\0' ? variable
                                                                                : "regroup.yaml";
  if (exists(symlink_status(path)))
    throw InputError(
        path.string() +
        " exists, and init never overwrites a file; edit it, or name another with --config");
  const SourceGuess source = find_source(args);
  ask(args, "--team-size", "How many developers are on the team?");
  if (!args.has("--team-size"))
    throw InputError("the size of the team is needed; add it, as --team-size 8");
  const int team_size = *args.count("--team-size", 100'000);
  ask(args, "--chat",
      "Where should alerts go (slack, teams, discord, mattermost, google_chat, webhook; empty for "
      "the console)?");
  const std::string chat = args.choice(
      "--chat", {"slack", "teams", "discord", "mattermost", "google_chat", "webhook", "console"});
  const bool posts = !chat.empty() && chat != "console";
  const std::string name = args.has("--project")    ? args.text("--project")
                           : source.project.empty() ? "main"
                                                    : source.project;
  if (!is_usable_name(name))
    throw InputError(
        "the project needs a name of up to 100 characters that does not begin with -; give one "
        "with --project");
  const std::string zone = args.zone("--time-zone") ? args.text("--time-zone") : local_zone_name();
  const std::optional<int> modules = args.count("--modules", policy::max_releases);
  const std::string token = token_variable(args, source);
  const bool has_token = args.has("--token-env") || std::getenv(token.c_str()) != nullptr;

  write_new_file(
      path,
      fmt::format(
          first_configuration,
          posts
              ? fmt::format("    type: {}\n    url: {{env: REGROUP_CHAT_URL}}", chat)
              : "    type: console  # for chat, change it to slack, teams, discord, mattermost or "
                "google_chat,\n    # url: {env: REGROUP_CHAT_URL}  # and take the # off this line",
          yaml_text(name), team_size,
          modules ? fmt::format("modules: {}", *modules) : "# modules: 200",
          TimeZone::named(zone)->format("%Y-%m-%d", args.environment.now()), yaml_text(zone),
          source_block(source, token, has_token)));
  const std::string command =
      args.has("--config") ? "regroup --config " + shell_word(path.string()) : "regroup";
  const std::string next = source.type.empty()
                               ? fmt::format("{} import {} FILE", command, shell_word(name))
                               : command + " check --connect";
  if (args.printed_receipt({{"file", path.string()}, {"project", name}, {"next", next}})) return 0;
  std::vector<std::string> sentences{
      fmt::format("Wrote {} for the project {}.", path.string(), name)};
  if (!source.type.empty() && !has_token)
    sentences.push_back(
        fmt::format("Unless the source is public, put a read-only token in {}, and take the # off "
                    "the token line.",
                    token));
  if (source.type.empty())
    sentences.emplace_back(
        "It has no source, since no address was given and no git remote was found. Add one later, "
        "or import history.");
  if (posts) sentences.emplace_back("Put the chat's webhook address in REGROUP_CHAT_URL.");
  sentences.push_back("Next, run \"" + next + "\".");
  print_sentences(args.environment.out, sentences);
  return 0;
}

}  // namespace regroup
