#pragma once

#include <memory>
#include <optional>
#include <string>

#include "connectors/http/url.hpp"
#include "connectors/sources/source.hpp"
#include "connectors/sources/trackers/item_filter.hpp"
#include "connectors/sources/trackers/tracker_feeds.hpp"

namespace regroup::azure_devops {

struct TeamProject {
  std::string web;  // Up to and including the project's name.
  std::string version;

  [[nodiscard]] std::string api(const std::string& path, Query parameters = {}) const {
    return with_query(with_query(web + "/_apis" + path, parameters), {{"api-version", version}});
  }
};

// `ref` is empty where no branch of the project's own repositories matters.
[[nodiscard]] std::shared_ptr<Tracker> describe(const TeamProject& project,
                                                const Settings& settings, const std::string& repo,
                                                const std::string& ref);
// The states of a type of work item; nullopt if there is no such type.
[[nodiscard]] std::optional<Reply> find_states(Api& api, const TeamProject& project,
                                               const std::string& type);

[[nodiscard]] std::shared_ptr<const Feed> work_item_feed(const TeamProject& project,
                                                         const std::shared_ptr<Tracker>& tracker,
                                                         const Selection& faults, Source& source);

}  // namespace regroup::azure_devops
