#pragma once

// Slow to compile, so only .cpp files include it.

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "connectors/sources/builds/built_commits.hpp"
#include "connectors/sources/builds/job_checks.hpp"
#include "connectors/sources/builds/ledger_fields.hpp"

namespace regroup {

// How far a feed of builds has come. A build is "entered" once its results are in the ledger.
struct BuildCursor {
  std::optional<std::string> branch;  // As it was configured, where that is known.
  Json list = Json::object();
  bool listed = false;     // This poll has read the list to its end.
  bool check_due = false;  // This poll is to check that the branch and the failing jobs exist.
  std::map<std::string, Build> unfinished;  // By id.
  std::set<std::string> unseen;  // The unfinished builds that this poll's list did not show.
  std::vector<Build> waiting;    // Finished, but not yet entered in the ledger. Newest first.
  std::map<std::string, Build> incomplete;  // By id. Their reports are to be read again.
  // The key of the next four maps is the job.
  std::map<std::string, Build> entered;     // The entered build that is highest in order.
  std::map<std::string, Instant> finished;  // When an entered build last finished.
  std::map<std::string, Instant> missing_since;
  std::map<std::string, JobLedger> ledger;
  std::vector<BuiltCommit> commits;
  JobChecks checks;
};

REGROUP_JSON_FIELDS(Build, id, job, order, outcome, at, label, link, reference, commit, cause,
                    branch, repository, NOT_STORED(ambiguous))
REGROUP_JSON_FIELDS(JobChecks::Verdict, build, listed_outcome, listed_at, outdated)
REGROUP_JSON_FIELDS(JobChecks, due, verdicts, refreshed_through)
REGROUP_JSON_FIELDS(BuiltCommit, commit, release, at, inherited)
REGROUP_JSON_FIELDS(BuildCursor, branch, list, listed, check_due, unfinished, unseen, waiting,
                    UNDER_KEY(incomplete, "growing"), entered, finished, missing_since, ledger,
                    commits, checks)

}  // namespace regroup
