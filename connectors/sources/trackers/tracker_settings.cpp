#include "connectors/sources/trackers/tracker_settings.hpp"

namespace regroup {

TrackerSettings read_tracker_settings(const Settings& source,
                                      const std::optional<Selection>& faults,
                                      const std::optional<Selection>& releases,
                                      ItemFilter::Style style, const std::string& example_type) {
  using enum ItemFilter::Style;
  TrackerSettings settings{.lists_releases = takes(releases, "merges") ||
                                             takes(releases, "releases") ||
                                             takes(releases, "versions"),
                           .reasons = ClosingReasons(source)};
  if (takes(faults, "issues")) settings.faults.emplace(faults->options, style);
  if (takes(releases, "merges")) settings.releases.emplace(releases->options, merges);
  if (takes(releases, "issues")) {
    if (style == typed && !releases->options["trackers"])
      static_cast<void>(releases->options.required("types", "[" + example_type + "]"));
    settings.releases.emplace(releases->options, style == typed ? typed : work);
  }
  return settings;
}

}  // namespace regroup
