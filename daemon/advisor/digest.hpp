#pragma once

#include "daemon/advisor/history.hpp"
#include "daemon/config/project.hpp"

namespace regroup {

// What happened between two digests. It covers all faults, those of the backlog too.
struct WeekInReview {
  int opened = 0;
  int closed = 0;
  int backlog_change = 0;

  [[nodiscard]] bool has_news() const { return opened + closed > 0; }
};

// The week that ended with the digest's last occurrence. The project must have a digest.
[[nodiscard]] WeekInReview week_in_review(const Project& project, const History& history,
                                          Instant now);

}  // namespace regroup
