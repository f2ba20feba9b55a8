#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "connectors/sources/api/listing.hpp"
#include "connectors/sources/builds/failure_ledger.hpp"
#include "connectors/sources/trackers/item_filter.hpp"

namespace regroup {

enum class JobStatus {
  present,
  missing,  // Not there now, which a restart or a slip in permissions could explain.
  deleted,
  excluded,  // By the source's settings.
};

// A CI system's list of builds, and what to make of them.
struct BuildWatch {
  Listing listing;
  // Returns nullopt for a build of another branch or job.
  std::function<std::optional<Build>(const JsonView&)> read;
  // Fetches a build that was unfinished. Unset where the list shows a build again when it ends.
  std::function<std::optional<JsonView>(Api&, const Build&)> refresh;
  bool reruns_keep_place = false;  // In the list, so that a red build must be refreshed too.

  std::string branch;  // As configured.
  // These three are asked now and then, and may be unset. `last` is a build of that branch, if one
  // is known. Where the server will not say, the branch is not gone.
  std::function<bool(Api&, const std::string& branch, const Build& last)> branch_is_gone;
  std::function<void(Api&)> verify_jobs;  // Throws if one that the settings name is gone.
  std::function<JobStatus(Api&, const std::string& job)> job_status;

  bool releases = false;               // A commit's first good build is a release.
  std::optional<FailureRules> faults;  // Failures are faults:
  // failing tests if this is set, else red jobs. A build without a report gives an empty one. Tests
  // that passed may be left out unless `passes_matter`.
  std::function<TestReport(Api&, const Build&, bool passes_matter)> report;
};

// As read_failure_rules, for a server that lists all branches together: the source must name one.
[[nodiscard]] FailureRules read_branch_failure_rules(const Settings& source,
                                                     const Selection& faults);

// As Api::find_json, for a question that the token need not be allowed to ask.
[[nodiscard]] std::optional<JsonView> find_if_allowed(Api& api, const std::string& url);

// Builds finish out of order, so this remembers the unfinished ones, and enters results oldest
// first. A source has at most one such feed.
[[nodiscard]] std::shared_ptr<const Feed> build_feed(BuildWatch watch);

}  // namespace regroup
