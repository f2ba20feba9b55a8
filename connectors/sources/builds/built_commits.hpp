#pragma once

#include <string>
#include <vector>

#include "connectors/sources/builds/build.hpp"
#include "connectors/sources/polling/feed.hpp"

namespace regroup {

struct BuiltCommit {
  std::string commit;
  std::string release;  // The id of its first good build; empty while it has none.
  Instant at;
  bool inherited = false;  // From a sync under other settings, which may have left that build out.
};

// Makes one release of a commit, however many builds it has and in whichever order they are
// listed. `commits` is kept from one build to the next, and its size is bounded.
void count_release(const Build& build, std::vector<BuiltCommit>& commits, Page& page);

}  // namespace regroup
