#pragma once

#include <string>

#include "connectors/http/url.hpp"
#include "connectors/sources/polling/filters.hpp"
#include "connectors/sources/polling/listing.hpp"
#include "connectors/sources/source.hpp"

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

// `changes` lists the issues changed since a time; `open_url` lists the open ones.
void watch_issues(const Repository& repository, const Selection& faults, Listing changes,
                  const std::string& open_url, Source& source);
// `url` lists the closed pull requests, newest change first.
void watch_merges(const Repository& repository, const Selection& releases,
                  const std::string& branch, const std::string& url, Source& source);
void watch_releases(const Repository& repository, const Selection& releases, Source& source);
void watch_milestone(const Repository& repository, Source& source);

}  // namespace regroup::forge
