#include "daemon/cli/init/first_configuration.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string_view>
#include <system_error>
#include <vector>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/init/channel_block.hpp"
#include "daemon/cli/init/questions.hpp"
#include "daemon/cli/init/source_block.hpp"
#include "daemon/config/calendar_settings.hpp"

namespace regroup::init {
namespace {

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

std::string sprints_line(Invocation& args) {
  ask(args, "--sprints",
      "If the team works in sprints, how long is one? (such as 2w; Enter for none)");
  const std::string given = lowercase(args.text("--sprints"));
  if (is_one_of(given, std::vector<std::string>{"", "n", "no", "none", "off"})) {
    if (args.has("--planning"))
      args.fail("--planning", "needs a sprint's length; add --sprints 2w");
    return "# sprints: {every: 2w, planning: 2026-01-05}";
  }
  const auto length = parse_sprint_length(given);
  if (!length) args.fail("--sprints", length.error());
  ask(args, "--planning", "On which date is the next planning? (such as 2026-01-05)");
  if (!args.has("--planning"))
    throw InputError("sprints need the date of any planning; add it, as --planning 2026-01-05");
  if (!parse_time(args.text("--planning")))
    args.fail("--planning", "is no date; write the year first, as 2026-01-05 or 2026-01-05T10:00");
  return fmt::format("sprints: {{every: {}w, planning: {}}}", length->count(),
                     yaml_text(args.text("--planning")));
}

constexpr std::string_view file_template =
    R"(# regroup's configuration. After a change, run "regroup check".
# For the pages that calls link to, set listen, access_token and public_url.
channels:
  team:
{}projects:
  {}:
    team_size: {}
    {}  # planned releases, for a project that ends
    start: {}  # faults that are older are backlog, and bring no call
    calendar:
      time_zone: {}  # working hours and plannings go by this zone
      days: [mon, tue, wed, thu, fri]
      hours: "09:00-17:00"
    {}  # calls come only at a sprint's planning
    alerts:
      working_hours_only: true
      digest: mon  # a short message about the week, or off
    # costs:                     # in person-hours; these are the defaults
    #   switch_hours: 4          # what a stop costs each developer
    #   carry_hours_per_week: 1  # what each open fault costs the team
{}    notify: [team]
)";

}  // namespace

FirstConfiguration first_configuration(Invocation& args, const SourceGuess& source) {
  const Block sources = source_block(args, source);
  ask(args, "--team-size", "How many developers are on the team?");
  if (!args.has("--team-size"))
    throw InputError("the size of the team is needed; add it, as --team-size 8");
  const int team_size = *args.count("--team-size", 100'000);
  const Block channel = channel_block(args);
  const std::string sprints = sprints_line(args);
  const std::string name = args.has("--project")    ? args.text("--project")
                           : source.project.empty() ? "main"
                                                    : source.project;
  if (!is_usable_name(name))
    throw InputError(
        "the project needs a name of up to 100 characters that does not begin with -; give one "
        "with --project");
  const std::string zone = args.zone("--time-zone") ? args.text("--time-zone") : local_zone_name();
  const std::optional<int> modules = args.count("--modules", policy::max_releases);

  Block file{fmt::format(file_template, channel.yaml, yaml_text(name), team_size,
                         modules ? fmt::format("modules: {}", *modules) : "# modules: 200",
                         TimeZone::named(zone)->format("%Y-%m-%d", args.environment.now()),
                         yaml_text(zone), sprints, sources.yaml),
             sources.to_do};
  if (source.type == "push") file.yaml += "listen: 127.0.0.1:9479\n";
  file.to_do.insert(file.to_do.end(), channel.to_do.begin(), channel.to_do.end());
  return {name, file};
}

}  // namespace regroup::init
