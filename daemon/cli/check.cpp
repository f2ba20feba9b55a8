#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/sources/probe.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/review/messages.hpp"
#include "daemon/review/standing.hpp"

namespace regroup {
namespace {

constexpr std::size_t samples_of_a_kind = 3;

std::vector<std::string> configuration_warnings(const Config& config) {
  std::vector<std::string> warnings;
  for (const auto& [name, channel] : config.channels) {
    for (const std::string& warning : channel.warnings)
      warnings.push_back(fmt::format("channel {}: {}", name, warning));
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
    warn_if(project.notify.empty(), "notify names no channel, so its alerts reach nobody");
    warn_if(
        none_gives(&Source::gives_faults),
        "no source gives faults, so only imported ones count; add \"faults: true\" to a tracker");
    warn_if(none_gives(&Source::gives_releases) && (!project.any_time || project.modules),
            "its decisions need releases, and no source gives any; add \"releases: true\" to one");
    warn_if(project.costs.carry_per_hour == 0 && project.costs.fix_growth == 0 &&
                !(project.growth && project.growth->beta > 0),
            "waiting costs nothing, so there may be no threshold before the last release; set "
            "costs.carry_hours_per_week");
  }
  return warnings;
}

Json try_source(const Project& project, const Source& source, Transport& transport, Instant now) {
  const auto probe = probe_source(source, transport, now);
  Json result{{"project", project.name}, {"source", source.name}, {"ok", probe.has_value()}};
  if (!probe) {
    result["error"] = probe.error().message;
    return result;
  }
  result.update({{"faults", probe->faults.size()},
                 {"releases", probe->releases.size()},
                 {"modules", probe->scope},
                 {"warnings", probe->warnings},
                 {"samples", Json::array()}});
  for (const std::span<const Event> events :
       {std::span(probe->faults), std::span(probe->releases)}) {
    for (const Event& event : events.first(std::min(events.size(), samples_of_a_kind))) {
      result["samples"].push_back({{"kind", name_of(event.kind)},
                                   {"label", event.label.empty() ? event.id : event.label},
                                   {"title", event.title},
                                   {"at", event.at},
                                   {"closed_at", event.closed_at}});
    }
  }
  return result;
}

Json try_channel(const Config& config, const Channel& channel, const Outlet& outlet) {
  const auto user =
      std::find_if(config.projects.begin(), config.projects.end(),
                   [&](const Project& project) { return is_one_of(channel.name, project.notify); });
  const Receipt receipt = channel.send(
      test_message(user == config.projects.end() ? "regroup" : user->name, outlet.now), outlet);
  return {{"channel", channel.name},
          {"ok", receipt.outcome == Receipt::Outcome::delivered},
          {"detail", receipt.detail}};
}

void print_source_trial(std::ostream& out, const JsonView& trial) {
  const std::string name =
      fmt::format("{}: source {}", trial["project"].text(), trial["source"].text());
  if (!trial["ok"].is_true())
    return print_sentences(out, {name + " FAILED: " + trial["error"].text()});
  print_sentences(out,
                  {fmt::format("{} works. Its first pages hold {} and {}{}.", name,
                               counted(*trial["faults"].integer(), "fault"),
                               counted(*trial["releases"].integer(), "release"),
                               trial["modules"].present()
                                   ? "; the milestone has " + figure(trial["modules"]) + " items"
                                   : "")});
  for (const JsonView& sample : trial["samples"].items()) {
    out << fmt::format("  {:<7}  {}  {}{}\n", sample["kind"].text(),
                       sample["at"].text().substr(0, 10),
                       shorten(one_line(sample["label"].text() + " " + sample["title"].text()), 70),
                       sample["closed_at"].present() ? " (closed)" : "");
  }
  for (const std::string& warning : trial["warnings"].texts())
    print_sentences(out, {"Warning: " + warning}, "  ");
}

}  // namespace

int check_command(const Invocation& call) {
  const Environment& environment = call.environment;
  const Config config = load_config(find_config(call.text("--config")), {.for_service = true});
  const std::vector<std::string> warnings = configuration_warnings(config);
  const bool for_people = !call.has("--json");
  std::ostream& out = environment.out;
  if (for_people) {
    print_sentences(out, {fmt::format("{} is valid: {} and {}.", config.file.string(),
                                      counted(std::ssize(config.projects), "project"),
                                      counted(std::ssize(config.channels), "channel"))});
    for (const std::string& warning : warnings)
      print_sentences(environment.err, {"Warning: " + warning});
  }
  const std::unique_ptr<Transport> transport = environment.make_transport({});
  Json result{{"ok", true},
              {"file", config.file.string()},
              {"database", config.database.string()},
              {"warnings", warnings},
              {"sources", Json::array()},
              {"channels", Json::array()}};
  const auto note = [&](const char* list, const Json& trial) {
    result[list].push_back(trial);
    if (trial["ok"] == false) result["ok"] = false;
    return view_of(trial);
  };
  for (const Project& project : config.projects) {
    for (const Source& source :
         call.has("--connect") ? std::span(project.sources) : std::span<const Source>()) {
      const JsonView trial =
          note("sources", try_source(project, source, *transport, environment.now()));
      if (for_people) print_source_trial(out, trial);
    }
  }
  for (const auto& [name, channel] : config.channels) {
    if (!call.has("--send-test")) break;
    const JsonView trial =
        note("channels",
             try_channel(config, channel,
                         {*transport, for_people ? out : environment.err, environment.now()}));
    if (for_people)
      print_sentences(out, {fmt::format("Channel {} {}: {}", name,
                                        trial["ok"].is_true() ? "accepted the test" : "FAILED",
                                        trial["detail"].text())});
  }
  const bool ok = result["ok"] == true;
  if (!call.printed_json(result) && ok) {
    out << (call.has("--connect") || call.has("--send-test")
                ? "Next, start the daemon with \"regroup run\".\n"
                : "Try its sources and channels with \"regroup check --connect --send-test\".\n");
  }
  return ok ? 0 : 1;
}

}  // namespace regroup
