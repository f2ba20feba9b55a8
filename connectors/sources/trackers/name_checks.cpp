#include "connectors/sources/trackers/name_checks.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace regroup {
namespace {

// `key` is "faults" or "releases".
void check_attributes(const Tracker& tracker, const ItemFilter& filter, const char* key, Api& api,
                      const TrackerState& state) {
  using Known = TrackerState::KnownAttribute;
  std::map<AttributeKind, std::vector<Known>> alternatives;
  for (const auto& [attribute_key, known] : state.attributes) {
    if (filter.wants(known.attribute))
      alternatives[filter.group_of(known.attribute.kind)].push_back(known);
  }
  const auto is_gone = [&](const Known& known) {
    return tracker.find_attribute(api, known.attribute, known.example_id) == Presence::gone;
  };
  for (const auto& [kind, group] : alternatives) {
    if (!std::all_of(group.begin(), group.end(), is_gone)) continue;
    throw PollFailure(fmt::format(
        "the {0} \"{1}\" no longer exists, so no new {2} can be found; create it again, or name "
        "the {0} that took its place under {2}",
        name_of(group.front().attribute.kind), group.front().attribute.name, key));
  }
}

}  // namespace

JsonView check_project(const Tracker& tracker, Api& api, TrackerState& state) {
  JsonView project = tracker.project(api);
  const std::string id = project["id"].text();
  if (state.project_id.empty()) state.project_id = id;
  if (id.empty() || id == state.project_id) return project;
  throw PollFailure(fmt::format(
      "{} was renamed, moved or deleted, and another has taken its name; write the new name of "
      "the old one, or give this source another name to watch the new one",
      api.server().subject));
}

void check_names(const Tracker& tracker, const TrackerSettings& settings, Api& api,
                 TrackerState& state, bool has_open_faults) {
  const JsonView project = check_project(tracker, api, state);
  if (!settings.branch.empty() && tracker.find_branch(api, project) == Presence::gone) {
    const std::string usual = project["default_branch"].text();
    throw PollFailure(
        fmt::format("{} has no branch \"{}\"; if it was renamed, write its new name under branch{}",
                    api.server().subject, settings.branch,
                    usual.empty() ? "" : " (the default branch is \"" + usual + "\")"));
  }
  // While faults are open, they show by themselves whether their labels still exist.
  if (settings.faults && !has_open_faults)
    check_attributes(tracker, *settings.faults, "faults", api, state);
  if (settings.releases) check_attributes(tracker, *settings.releases, "releases", api, state);
}

}  // namespace regroup
