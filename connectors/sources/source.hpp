#pragma once

#include <memory>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "connectors/sources/feed.hpp"

namespace regroup {

struct PollError {
  std::string message;  // Holds no secret.
  std::optional<Seconds> retry_after;
  bool rate_limited = false;  // Then the wait holds for all sources with the same `rate_limit_key`.
};

// A CI system, tracker or file, as configured. Immutable once built, so safe from any thread.
struct Source {
  std::string name;
  std::string type;
  std::string origin;         // Where its events come from. A change makes it another source.
  std::string filters;        // Which of them count. A change makes it sync again.
  std::string fault_filters;  // The part of that which bears on faults; and on releases.
  std::string release_filters;
  // Its server discards old items, as CI does with builds, so a new sync cannot find them all.
  bool forgets = false;
  std::string rate_limit_key;  // The same for sources that share a server's rate limit.
  Seconds history = std::chrono::days{365};
  bool gives_releases = false;
  bool gives_faults = false;
  std::string milestone;                  // Whose size to report, if any.
  std::vector<std::string> wanted_names;  // The labels and types that its faults need.
  Server server;
  std::vector<std::shared_ptr<const Feed>> feeds;

  [[nodiscard]] tl::expected<Page, PollError> poll(Transport& transport,
                                                   const PollRequest& request) const;
};

}  // namespace regroup
