#pragma once

#include <string>

#include "connectors/base/time.hpp"

namespace regroup {

struct Build {
  // Cursors store these two enums as numbers, so add new values only at the end.
  enum class Outcome {
    unfinished,
    good,
    failed,
    abandoned,
    paused,  // Good so far, and may never go on. It is a release, but mends no red build.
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
};

}  // namespace regroup
