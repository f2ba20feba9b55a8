#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "connectors/sources/polling/failure_ledger.hpp"
#include "connectors/sources/polling/filters.hpp"
#include "connectors/sources/polling/listing.hpp"

namespace regroup {

// A CI system's list of builds, and what to make of them.
struct BuildWatch {
  Listing listing;
  // Returns nullopt for a build of another branch or job.
  std::function<std::optional<Build>(const JsonView&)> read;
  // Fetches a build that was unfinished. Unset where the list shows a build again when it ends.
  std::function<std::optional<JsonView>(Api&, const Build&)> refresh;

  bool releases = false;               // Each good build is a release.
  std::optional<FailureRules> faults;  // Failures are faults:
  // failing tests if this is set, else red jobs. A build without a report gives an empty one.
  std::function<TestReport(Api&, const Build&)> report;
};

// As read_failure_rules, for a server that lists all branches together: the source must name one.
[[nodiscard]] FailureRules read_branch_failure_rules(const Settings& source,
                                                     const Selection& faults);

// Builds finish out of order, so this remembers the unfinished ones, and enters results oldest
// first.
[[nodiscard]] std::shared_ptr<const Feed> build_feed(BuildWatch watch);

}  // namespace regroup
