#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "connectors/base/secret.hpp"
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
  TimeZone usual_zone;                    // The project's, for times in a file that have no offset.
  // Set if it has `max_age`: the time at which data that was written at a given time is too old.
  std::function<Instant(Instant)> outdated_at;
  std::optional<Secret> push_token;  // Set only for a `push` source.
  Server server;
  std::map<FeedName, std::shared_ptr<const Feed>> feeds;

  [[nodiscard]] PollStep first_step() const { return {feeds.begin()->first}; }
  // Reads the page that `request` has come to.
  [[nodiscard]] tl::expected<Page, PollError> poll(Transport& transport,
                                                   const PollRequest& request) const;
  // The page that `request.push` makes. Its cursor is the request's if the push is to be ignored.
  [[nodiscard]] tl::expected<Page, PollError> receive(const PollRequest& request) const;
  // The cause to show if `max_age` has passed since `written`, and else nullopt.
  [[nodiscard]] std::optional<std::string> why_outdated(std::optional<Instant> written,
                                                        Instant now) const;
  // What it passed over or mended without failing, as of that cursor.
  [[nodiscard]] std::vector<std::string> notes(const std::string& cursor) const;
};

}  // namespace regroup
