#pragma once

#include <map>
#include <string>

#include "tests/support/workspace.hpp"

namespace regroup {

// Polls one source as the daemon would, without a database.
class SourceDriver {
 public:
  explicit SourceDriver(const std::string& yaml, const std::string& milestone = "");

  // Returns the error; empty after a complete poll.
  std::string poll();
  [[nodiscard]] std::vector<Event> all(EventKind kind) const;  // Oldest first.
  [[nodiscard]] std::vector<Event> faults() const { return all(EventKind::fault); }
  [[nodiscard]] std::vector<Event> releases() const { return all(EventKind::release); }
  [[nodiscard]] Words open_titles() const;
  [[nodiscard]] Words urls() const;

  // A request gets the answer of the longest piece that its decoded URL holds, or else a 404.
  std::map<std::string, HttpResponse> routes;
  FakeNetwork network;
  Instant now = at_time("2026-06-01T00:00Z");
  std::optional<Seconds> wait;
  std::optional<int> scope;
  bool reconciles = false;

 private:
  Source source_;
  PollRequest request_{.floor = at_time("2010-01-01")};
  std::map<std::pair<EventKind, std::string>, Event> events_;
};

}  // namespace regroup
