#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "connectors/sources/polling/feed.hpp"

namespace regroup {

struct PollError {
  std::string message;  // Holds no secret.
  std::optional<Seconds> retry_after;
  bool rate_limited = false;  // Then the pause holds for all sources with the same rate_limit_key.
};

// A CI system, tracker or file, as configured. Immutable once built, so safe from any thread.
struct Source {
  std::string name;
  std::string type;
  std::string origin;   // Where its events come from. A change makes it another source.
  std::string filters;  // A fingerprint of the settings that pick its events. A change syncs again.
  std::string fault_filters;    // Such as "issues", and a fingerprint of the settings for faults.
  std::string release_filters;  // The same for releases.
  // Its server discards old items, as CI does with builds, so a new sync cannot find them all.
  bool forgets = false;
  std::string rate_limit_key;  // Equal for sources that share a server's rate limit.
  Seconds history = std::chrono::days{365};
  bool gives_releases = false;
  bool gives_faults = false;
  std::string milestone;                  // The milestone whose size it reports, if any.
  std::vector<std::string> wanted_names;  // The labels and types that its faults need.
  Server server;
  std::map<FeedName, std::shared_ptr<const Feed>> feeds;

  [[nodiscard]] PollStep first_step() const { return {feeds.begin()->first}; }
  // Reads the page that `request` has come to.
  [[nodiscard]] tl::expected<Page, PollError> poll(Transport& transport,
                                                   const PollRequest& request) const;
  // What it passed over or mended without failing, as of that cursor.
  [[nodiscard]] std::vector<std::string> notes(const std::string& cursor) const;
};

}  // namespace regroup
