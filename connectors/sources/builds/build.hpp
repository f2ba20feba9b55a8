#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "connectors/base/time.hpp"

namespace regroup {

// A build that failed after longer than this has probably waited for an approval.
inline constexpr std::chrono::hours longest_plain_build{6};

struct Build {
  // Cursors store these two enums as numbers, so add new values only at the end.
  enum class Outcome {
    unfinished,
    good,
    failed,
    abandoned,
    // It waits for a person, and may never go on. Its jobs decide whether it is good. If they
    // cannot be read, it is a release, but mends no red build.
    paused,
  };
  enum class Cause {
    change,
    timer,         // Its tests count. It is a release only where nothing else builds the commit.
    housekeeping,  // No build at all, such as a bot that labels issues.
  };

  std::string id;
  std::string job;      // Builds of one job, on one branch, follow each other.
  long long order = 0;  // Its place among the builds of its job.
  Outcome outcome = Outcome::unfinished;
  Instant at;  // When it ended, or began if it has not.
  std::string label;
  std::string link;
  std::string reference;  // What the server needs to find the build or its report again.
  std::string commit;     // Empty if it is not known.
  Cause cause = Cause::change;
  std::string branch;      // Only where one job's builds may be of several.
  std::string repository;  // Only where the source does not name it.
  bool ambiguous = false;  // The outcome may hide an expired approval or a time limit.
};

// What became of a build's jobs. Those that never started are in no count.
struct JobTally {
  int passed = 0;
  int failed = 0;
  int running = 0;
  std::optional<Instant> last_end;  // Of those that passed or failed.

  void add(bool has_passed, std::optional<Instant> ended) {
    ++(has_passed ? passed : failed);
    last_end = std::max(last_end, ended);
  }
};

}  // namespace regroup
