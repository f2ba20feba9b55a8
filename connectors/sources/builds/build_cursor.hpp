#pragma once

// Heavy: for .cpp files only.

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "connectors/sources/builds/built_commits.hpp"
#include "connectors/sources/builds/ledger_fields.hpp"

namespace regroup {

// How far a feed of builds has come.
struct BuildCursor {
  std::optional<std::string> branch;  // As configured. Unset in a new or a format 1 cursor.
  Json list = Json::object();
  bool listed = false;     // In this poll.
  bool check_due = false;  // Whether the branch and the failing jobs are still there.
  std::map<std::string, Build> unfinished;
  std::set<std::string> unseen;          // The unfinished ones that this poll's list did not show.
  std::vector<Build> waiting;            // Finished, and not yet in the ledger; newest first.
  std::map<std::string, Build> growing;  // Entered, but their reports were not complete.
  // The rest is by job, but for the commits.
  std::map<std::string, Build> entered;     // The highest in order.
  std::map<std::string, Instant> finished;  // The last time that an entered one did.
  std::map<std::string, Instant> missing_since;
  std::map<std::string, JobLedger> ledger;
  std::vector<BuiltCommit> commits;
};

REGROUP_JSON_FIELDS(Build, id, job, order, outcome, at, label, link, reference, commit, cause,
                    branch, repository)
REGROUP_JSON_FIELDS(BuiltCommit, commit, release, at, inherited)
REGROUP_JSON_FIELDS(BuildCursor, branch, list, listed, check_due, unfinished, unseen, waiting,
                    growing, entered, finished, missing_since, ledger, commits)

// What a source's whole cursor, of either format, knows about jobs and commits, with the list of
// builds unread.
[[nodiscard]] BuildCursor inherit_build_cursor(const std::string& source_cursor, Instant now);

}  // namespace regroup
