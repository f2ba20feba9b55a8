#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/wording/messages.hpp"
#include "daemon/wording/status_sentences.hpp"

namespace regroup {
namespace {

bool needs_releases(const Project& project) { return !project.any_time || project.modules; }

std::vector<std::string> configuration_warnings(const Config& config) {
  std::vector<std::string> warnings = config.warnings;
  for (const auto& [name, channel] : config.channels) {
    for (const std::string& warning : channel.warnings)
      warnings.push_back(fmt::format("channel {}: {}", name, warning));
    const auto notifies = [&wanted = name](const Project& project) {
      return is_one_of(wanted, project.notify);
    };
    if (std::none_of(config.projects.begin(), config.projects.end(), notifies))
      warnings.push_back(
          fmt::format("channel {}: no project's notify names it, so it gets no messages", name));
  }
  for (const Project& project : config.projects) {
    const auto warn_if = [&](bool holds, std::string_view text) {
      if (holds) warnings.push_back(fmt::format("{}: {}", project.name, text));
    };
    const auto none_gives = [&](bool Source::*kind) {
      return !project.sources.empty() &&
             std::none_of(project.sources.begin(), project.sources.end(),
                          [&](const Source& source) { return source.*kind; });
    };
    warn_if(
        !project.access_token.empty() && config.listen && !config.listen->asks_for_token,
        "its access_token protects nothing while all pages are open; set one at the top level too");
    warn_if(project.notify.empty(), "notify names no channel, so its calls reach nobody");
    warn_if(
        none_gives(&Source::gives_faults),
        "no source gives faults, so only imported ones count; add \"faults: true\" to a tracker");
    warn_if(none_gives(&Source::gives_releases) && needs_releases(project),
            "its decisions need releases, and no source gives any; add \"releases: true\" to one");
    warn_if(project.costs.carry_per_hour == 0 && project.costs.fix_growth == 0 &&
                !(project.growth && project.growth->beta > 0),
            "waiting costs nothing, so there may be no threshold before the last release; set "
            "costs.carry_hours_per_week");
  }
  return warnings;
}

// A renamed or removed project leaves its call hanging in chat.
void warn_of_abandoned_calls(const Config& config, std::vector<std::string>& warnings) {
  // Whoever checks the configuration need not have the database, and must not migrate it.
  if (std::error_code unreadable; !exists(config.database, unreadable)) return;
  static_cast<void>(error_of([&] {
    Database database(config.database);
    for (const std::string& name : projects_with_open_calls(database)) {
      if (config.find_project(name) == nullptr) {
        warnings.push_back(fmt::format(
            R"({0} has an open call, but is no longer configured, so that call will never end; if it was renamed, add "formerly: {0}" to the project)",
            name));
      }
    }
  }));
}

// Prints every mistake but the last, and throws that one.
Config load_for_check(const Invocation& args) {
  if (args.has("--no-secrets") && (args.has("--connect") || args.has("--send-test")))
    throw InputError(
        "--no-secrets contacts no server; leave it out to use --connect or --send-test");
  std::vector<std::string> mistakes;
  Config config;
  try {
    config = load_config(find_config(args.text("--config")),
                         {.for_service = true,
                          .project = args.text("PROJECT"),
                          .without_secrets = args.has("--no-secrets"),
                          .mistakes = &mistakes});
  } catch (const InputError& error) {
    mistakes.emplace_back(error.what());
  }
  for (const std::string& mistake : mistakes) {
    if (&mistake == &mistakes.back()) throw InputError(mistake);
    args.environment.err << "regroup: " << mistake << '\n';
  }
  if (args.has("PROJECT")) {
    const Project& project = args.project(config);
    std::erase_if(config.channels,
                  [&](const auto& channel) { return !is_one_of(channel.first, project.notify); });
  }
  return config;
}

ChannelCheck try_channel(const Config& config, const Channel& channel, const SendContext& context) {
  const auto user =
      std::find_if(config.projects.begin(), config.projects.end(),
                   [&](const Project& project) { return is_one_of(channel.name, project.notify); });
  const Receipt receipt = channel.send(
      test_message(user == config.projects.end() ? "regroup" : user->name, context.now), context);
  return {channel.name, receipt.outcome == Receipt::Outcome::delivered, receipt.detail};
}

void print_source_check(std::ostream& out, const SourceCheck& check) {
  const std::string name = fmt::format("{}: source {}", check.project, check.source);
  if (!check.probe) return print_sentences(out, {name + " FAILED: " + check.probe.error().message});
  const Probe& probe = *check.probe;
  if (probe.takes_pushes)
    return print_sentences(
        out, {name + R"( takes pushes while the daemon runs; "regroup status" shows the last.)"});
  print_sentences(
      out,
      {fmt::format("{} works. Its first pages hold {} and {}{}.", name,
                   counted(std::ssize(probe.faults), "fault"),
                   counted(std::ssize(probe.releases), "release"),
                   probe.scope ? "; the milestone has " + figure(probe.scope) + " items" : "")});
  for (const Event& sample : check.samples()) {
    out << fmt::format("  {:<7}  {}  {}{}\n", name_of(sample.kind),
                       format_time(sample.at).substr(0, 10),
                       shorten(one_line(sample.label + " " + sample.title), 70),
                       sample.closed_at ? " (closed)" : "");
  }
  for (const std::string& warning : probe.warnings)
    print_sentences(out, {"Warning: " + warning}, "  ");
}

std::string next_step(const Config& config, bool tried) {
  if (daemon_runs_other_settings(config.database, config.version)) return std::string(reload_hint);
  if (!tried) return R"(Try its sources and channels with "regroup check --connect --send-test".)";
  if (daemon_is_running(config.database)) return "";
  if (std::error_code unreadable; !exists(config.database, unreadable) && !unreadable)
    return R"(Next, read the history with "regroup run --once", or start the daemon with "regroup run".)";
  return R"(Next, start the daemon with "regroup run".)";
}

}  // namespace

int check_command(const Invocation& args) {
  const Environment& environment = args.environment;
  const Config config = load_for_check(args);
  std::vector<std::string> warnings = configuration_warnings(config);
  if (!args.has("PROJECT")) warn_of_abandoned_calls(config, warnings);
  const bool for_people = !args.has("--json");
  std::ostream& out = environment.out;
  if (for_people) {
    print_sentences(out, {fmt::format("{} is valid: {} and {}.", config.file.string(),
                                      counted(std::ssize(config.projects), "project"),
                                      counted(std::ssize(config.channels), "channel"))});
    for (const std::string& warning : warnings)
      print_sentences(environment.err, {"Warning: " + warning});
  }
  const std::unique_ptr<Transport> transport = environment.make_transport({});
  CheckResult result{config.file.string(), config.database.string(), warnings};
  for (const Project& project : config.projects) {
    for (const Source& source :
         args.has("--connect") ? std::span(project.sources) : std::span<const Source>()) {
      result.sources.push_back(
          {project.name, source.name, probe_source(source, *transport, environment.now())});
      auto& probe = result.sources.back().probe;
      const bool lacks_releases = probe && source.gives_releases && probe->releases.empty();
      const bool matters = needs_releases(project);
      if (lacks_releases && matters)
        probe->warnings.emplace_back(
            "no release found; if there are some, check branch and releases");
      if (for_people) print_source_check(out, result.sources.back());
      if (for_people && lacks_releases && !matters)
        print_sentences(out, {"Releases are optional: regroup works from faults alone."}, "  ");
    }
  }
  for (const auto& [name, channel] : config.channels) {
    if (args.has("--connect") && channel.probe) {
      const Receipt receipt = channel.attempt([&, &tried = channel] {
        return tried.probe(tried, {*transport, environment.err, environment.now()});
      });
      const ChannelCheck& probed = result.channels.emplace_back(
          ChannelCheck{name, receipt.outcome == Receipt::Outcome::delivered, receipt.detail});
      if (for_people)
        print_sentences(out, {fmt::format("Channel {} {}: {}", name, probed.ok ? "works" : "FAILED",
                                          probed.detail)});
      if (!probed.ok) continue;
      if (args.has("--send-test")) result.channels.pop_back();  // The test message replaces it.
    }
    if (!args.has("--send-test")) continue;
    const ChannelCheck& check = result.channels.emplace_back(try_channel(
        config, channel, {*transport, for_people ? out : environment.err, environment.now()}));
    if (for_people)
      print_sentences(out, {fmt::format("Channel {} {}: {}", name,
                                        check.ok ? "accepted the test" : "FAILED", check.detail)});
  }
  const bool ok = result.ok();
  if (!args.printed_json(json_text(result)) && ok && !args.has("--no-secrets")) {
    if (const std::string next =
            next_step(config, args.has("--connect") || args.has("--send-test"));
        !next.empty())
      print_sentences(out, {next});
  }
  return ok ? 0 : 1;
}

}  // namespace regroup
