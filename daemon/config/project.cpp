#include "daemon/config/project.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/sources/source_registry.hpp"
#include "daemon/config/calendar_settings.hpp"
#include "daemon/config/model_settings.hpp"

namespace regroup {
namespace {

bool is_off(const Settings& value) {
  return value && is_one_of(*value.text(), std::vector<std::string>{"off", "never", "false", "no"});
}

std::optional<double> read_share(const Settings& value) {
  if (!value || is_off(value)) return std::nullopt;
  const std::string text = *value.text();
  const double share =
      parse_number(trim(replace_all(text, "%", ""))).value_or(0) / (text.ends_with('%') ? 100 : 1);
  if (share <= 0 || share >= 1)
    value.fail_value("is no share of the threshold; write one such as 0.8 or 80%");
  return share;
}

AlertRules read_alert_rules(const Settings& alerts, const Project& project) {
  AlertRules rules{.warn_at = read_share(alerts["warn_at"]),
                   .working_hours_only = alerts["working_hours_only"].flag().value_or(false)};
  const Settings every = alerts["remind_every"];
  rules.reminds = !is_off(every);
  if (rules.reminds) rules.remind_every = every.positive_duration(project.day_lengths());
  rules.lapse_is_set = static_cast<bool>(alerts["lapse_after"]);
  if (const Settings lapse = alerts["lapse_after"]; !is_off(lapse)) {
    rules.lapse_after =
        lapse.positive_duration(project.day_lengths()).value_or(4 * project.calendar.week());
  }
  if (const Settings after = alerts["stale_after"]; !is_off(after)) {
    rules.stale_after = after.duration().value_or(usual_stale_after);
  }
  if (const Settings day = alerts["digest"]; day && !is_off(day)) rules.digest = read_weekday(day);
  return rules;
}

void read_sources(const Settings& settings, Project& project) {
  const Settings modules = settings["modules"];
  const std::vector<Settings> blocks = settings["sources"].items();
  std::vector<std::string> names;
  for (const Settings& block : blocks) {
    const std::string name = source_name(block);
    if (is_one_of(name, names)) {
      block.fail(fmt::format("is a second source named \"{}\"; give each a name of its own", name));
    }
    names.push_back(name);
  }
  std::string milestone;
  std::string milestone_source;
  if (modules.is_map()) {
    milestone = *modules.required("milestone", "v2.0").text();
    if (names.empty()) modules.fail("follows a milestone, which needs a source; add one");
    const Settings source =
        names.size() == 1 ? modules["source"] : modules.required("source", names.front());
    milestone_source = source.text().value_or(names.front());
    if (!is_one_of(milestone_source, names))
      source.fail_value("is no source; " + suggest(milestone_source, names));
  } else {
    project.modules = modules.integer(1, policy::max_releases);
  }
  for (const Settings& block : blocks) {
    const bool follows = fold_case(source_name(block)) == fold_case(milestone_source);
    const auto max_age = block["max_age"].positive_duration(project.day_lengths());
    Source& source =
        project.sources.emplace_back(make_source(block, follows ? milestone : "", project.zone));
    if (!max_age) continue;
    if (source.type != "file" && !source.push_token)
      block["max_age"].fail("is only for a file or push source; remove it");
    source.outdated_at = [calendar = project.calendar, age = *max_age](Instant written) {
      return calendar.after(written, age);
    };
  }
}

std::vector<std::string> read_notify(const Settings& notify,
                                     const std::vector<std::string>& channels) {
  std::vector<std::string> names;
  for (const Settings& item : notify.items()) {
    const std::string name = *item.text();
    if (std::find(channels.begin(), channels.end(), name) == channels.end()) {
      item.fail_value("is no channel; " +
                      (channels.empty() ? "define it under channels" : suggest(name, channels)));
    }
    if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
  }
  return names;
}

std::string count_version_of(const Project& project) {
  std::vector<std::string> parts{project.start ? format_time(*project.start) : ""};
  for (const Source& source : project.sources)
    parts.push_back(source.name + source.origin + source.filters);
  std::sort(parts.begin(), parts.end());
  return fingerprint(join(parts, "\n"));
}

}  // namespace

Project read_project(const Settings& settings, const std::vector<std::string>& channels) {
  Project project{.name = settings.key()};
  project.team_size = settings["team_size"].integer(1, 100'000).value_or(1);
  project.formerly = settings["formerly"].texts();
  project.access_token = settings["access_token"].secret().value_or("");
  read_calendar(settings["calendar"], project);
  project.start = read_time(settings["start"], project.zone);
  project.any_time = settings["decide"].choice({"any_time", "at_release"}) != "at_release";
  if (const Settings sprints = settings["sprints"]; sprints.is_map() || !is_off(sprints))
    project.sprints = read_sprints(sprints, project.zone);
  if (project.sprints && !project.any_time)
    settings["decide"].fail_value(
        "does not go with sprints, which decide at each planning; remove one of the two");
  project.alerts = read_alert_rules(settings["alerts"], project);
  read_sources(settings, project);
  read_model(settings, project);
  project.weights = read_weights(settings["weights"]);
  project.notify = read_notify(settings["notify"], channels);
  settings.reject_unknown_keys();
  // This comes last, since `check` looks no further in a project that lacks it.
  static_cast<void>(settings.required("team_size", "10"));
  project.count_version = count_version_of(project);
  project.model_version =
      fingerprint(settings.canonical({"sources", "notify", "alerts", "formerly", "access_token"}));
  project.alerts_version = fingerprint(settings["alerts"].canonical());
  return project;
}

}  // namespace regroup
