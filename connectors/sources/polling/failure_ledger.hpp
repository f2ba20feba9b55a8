#pragma once

#include <string>

#include "connectors/base/settings.hpp"
#include "connectors/sources/polling/feed.hpp"
#include "connectors/test_report.hpp"

namespace regroup {

struct Build {
  enum class Outcome { unfinished, good, failed, abandoned };

  std::string id;
  std::string job;      // Builds of one job, on one branch, follow each other.
  long long order = 0;  // Within the job.
  Outcome outcome = Outcome::unfinished;
  Instant at;  // When it ended, or began if it has not.
  std::string label;
  std::string link;
  std::string reference;  // What the server needs to find the build or its report again.
  bool ran_all_tests = false;
};

struct FailureRules {
  int builds_in_a_row = 2;  // So that a flaky test is no fault.
  bool one_fault_a_test = false;
};

[[nodiscard]] FailureRules read_failure_rules(const Settings& options);

// Turns a job's test results into faults: tests that begin to fail in the same build are one, which
// is open until each of them passes or is removed. `ledger` is the memory between builds, at first
// an empty object. A build older than one already entered, or an empty report, changes nothing.
void enter_report(const FailureRules& rules, const Build& build, const TestReport& report,
                  Json& ledger, Page& page);

// The same for a job that is simply green or red.
void enter_outcome(const FailureRules& rules, const Build& build, Json& ledger, Page& page);

}  // namespace regroup
