#pragma once

#include <memory>
#include <optional>
#include <string>

#include "connectors/http/url.hpp"
#include "connectors/sources/api/listing.hpp"
#include "connectors/sources/source.hpp"
#include "connectors/sources/trackers/item_filter.hpp"
#include "connectors/sources/trackers/tracker_feeds.hpp"

// What GitHub and Gitea share: the shapes of their issues, pull requests, releases and milestones.
namespace regroup::forge {

struct Repository {
  std::string api;  // Up to and including /repos/OWNER/NAME.
  std::string web;
  std::string page_size;  // The query parameter, with its value.

  [[nodiscard]] std::string list(const std::string& path, Query parameters = {}) const {
    return with_query(api + path + "?" + page_size, parameters);
  }
};

// Reads `repo`, as OWNER/NAME, and names the source's origin after it.
[[nodiscard]] std::string read_repo(const Settings& settings, Source& source);

// `branch` is empty where the source reads nothing that belongs to one.
[[nodiscard]] std::shared_ptr<Tracker> describe(const Repository& repository,
                                                const Settings& settings,
                                                const std::optional<Selection>& faults,
                                                const std::optional<Selection>& releases,
                                                const std::string& branch);

// `changes` lists the issues changed since a time; `open_url` lists the open ones.
void watch_issues(const Repository& repository, const SharedTracker& tracker, Listing changes,
                  const std::string& open_url, Source& source);
// `url` lists the closed pull requests, newest change first.
void watch_merges(const Repository& repository, const SharedTracker& tracker,
                  const std::string& url, Source& source);
void watch_releases(const Repository& repository, const SharedTracker& tracker,
                    const Selection& releases, Source& source);
void watch_milestone(const Repository& repository, Source& source);

}  // namespace regroup::forge
