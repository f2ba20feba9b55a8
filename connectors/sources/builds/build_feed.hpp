#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "connectors/sources/builds/failure_ledger.hpp"
#include "connectors/sources/polling/listing.hpp"
#include "connectors/sources/polling/selection.hpp"
#include "connectors/sources/polling/source.hpp"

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
  std::function<std::optional<Build>(Api&, const JsonView&)> read;
  // Fetches a build that was unfinished. Unset where the list shows a build again when it ends.
  std::function<std::optional<JsonView>(Api&, const Build&)> refresh;
  // A build that is run again keeps its place in the list, so a red build must be refreshed too.
  bool reruns_keep_place = false;
  // The builds that are under way, for a server whose list has only the finished ones.
  std::function<std::vector<JsonView>(Api&)> under_way;
  // Reads the jobs of a build that is paused or ambiguous. Returns nullopt if the server will not
  // say, or if they leave the listed outcome as it is.
  std::function<std::optional<JobTally>(Api&, const Build&)> jobs;

  std::string branch;  // As configured.
  // The next three are asked when a poll reconciles, and may be unset. `last` is a build of that
  // branch, if one is known. If the server will not say, the branch is taken to exist.
  std::function<bool(Api&, const std::string& branch, const Build& last)> branch_is_gone;
  std::function<void(Api&)> verify_jobs;  // Throws if a job that the settings name is gone.
  std::function<JobStatus(Api&, const std::string& job)> job_status;

  bool releases = false;               // A commit's first good build is a release.
  std::optional<FailureRules> faults;  // Set if failures are faults.
  // If this is set, the failures are failing tests, and else red jobs. A build without a report
  // gives an empty one. Tests that passed may be left out unless `passes_matter`.
  std::function<TestReport(Api&, const Build&, bool passes_matter)> report;
};

// All pages of a short list, such as a build's jobs. Returns nullopt if the server will not say.
[[nodiscard]] std::optional<std::vector<JsonView>> read_whole_list(
    Api& api, std::string url, std::string_view key,
    const std::function<std::string(Api&, const Reply&)>& next_url);

// As read_failure_rules, for a server that lists all branches together: the source must name one.
[[nodiscard]] FailureRules read_branch_failure_rules(const Settings& source,
                                                     const Selection& faults);

// Builds finish out of order, so the feed remembers the unfinished ones, and enters results oldest
// first.
void add_build_feed(BuildWatch watch, Source& source);

}  // namespace regroup
