#pragma once

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "daemon/service/poller.hpp"

namespace regroup {

// Decides when each project is evaluated: after its polls, after a command has written, and when
// its time comes. For the main thread only; a call that throws StoreError may be repeated.
class Scheduler {
 public:
  // With `once`, a project is evaluated only when all its sources are done.
  Scheduler(const Config& config, Database& database, const Environment& environment, bool once);

  // Returns whether the outbox may have changed. It stops at the first alert, which should not
  // wait for other projects, and after a second's work; `has_more` then says so.
  bool evaluate_due(Poller& poller);
  // Call it after an answer through this connection, which SQLite reports as no change.
  void reconsider(const std::string& project);
  [[nodiscard]] bool has_more() const { return has_more_; }
  [[nodiscard]] bool has_failed() const { return has_failed_; }

  // False only for a configured project that has not been evaluated since the start.
  [[nodiscard]] bool has_evaluated(const std::string& project) const {
    return !not_yet_evaluated_.contains(project);
  }

 private:
  struct Slot {
    bool wanted = true;
    bool queued = false;
    std::optional<Wait> grace;  // How long to wait for the project's slower sources.
    std::optional<Wait> timer;
  };

  void look_at(std::size_t index);
  void want(std::size_t index);
  void ring_alarms(Moment now);
  bool evaluate(std::size_t index, bool being_polled);

  const Config* config_;
  Database* database_;
  const Environment* environment_;
  bool once_;
  std::vector<Slot> slots_;
  std::set<std::string> not_yet_evaluated_;
  std::deque<std::size_t> queue_;                    // The projects that may have become due.
  std::set<std::pair<Moment, std::size_t>> alarms_;  // When a grace period or a timer ends.
  Moment last_look_;
  std::int64_t data_version_ = 0;
  bool has_more_ = false;
  bool has_failed_ = false;
  bool outbox_changed_ = false;
};

}  // namespace regroup
