#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "connectors/sources/builds/build.hpp"

namespace regroup {

// The builds whose listed outcome does not tell whether they passed, such as those that wait for a
// person. Their jobs are read once, and again only when the list shows a change.
struct JobChecks {
  struct Verdict {
    Build build;  // With the outcome and the time that its jobs gave.
    Build::Outcome listed_outcome{};
    Instant listed_at;
    bool outdated = false;
  };

  // Returns a build to go on with, or nullopt if `listed` has to wait in `due`. Of a very long
  // queue, the oldest builds are returned as they were listed.
  [[nodiscard]] std::optional<Build> resolve(const Build& listed);
  // Takes the first build out of `due`. Unset `jobs` could not be read.
  [[nodiscard]] Build decide_first(const std::optional<JobTally>& jobs);
  // The paused builds that this poll is to look at again: the newest of each job, which decides
  // whether that is red, and a few of the others in turn.
  [[nodiscard]] std::vector<Build> to_refresh(Instant not_before);

  std::map<std::string, Build> due;         // By id.
  std::map<std::string, Verdict> verdicts;  // By id.
  std::string refreshed_through;
};

}  // namespace regroup
