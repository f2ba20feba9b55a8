#pragma once

#include <map>
#include <optional>
#include <string>

#include "connectors/base/settings.hpp"
#include "connectors/sources/builds/build.hpp"
#include "connectors/sources/polling/feed.hpp"
#include "connectors/test_report.hpp"

namespace regroup {

struct FailureRules {
  int builds_in_a_row = 2;  // So that a flaky test is no fault.
  bool one_fault_a_test = false;
};

[[nodiscard]] FailureRules read_failure_rules(const Settings& options);

// One test that fails in one leg.
struct LegFailure {
  int builds = 0;
  long long order = 0;  // The order of the last build in which it failed.
  Instant since;
  Instant seen;       // When a report last had it, even as skipped.
  std::string suite;  // These two as in TestReport::Case.
  std::string stands_for;
  bool in_one_shard = false;  // No leg of the same name but for its numbers ran it too.
  int missed = 0;             // How many builds have lacked it since then.
  int missed_by_suite = 0;    // How many of those ran other tests of its suite.
};

struct FailingTest {
  std::string fault;
  std::map<std::string, LegFailure> legs;
};

struct Breakage {
  Instant at;
  std::string label;
  std::string link;
  std::string title;  // Empty until it has failed often enough to be a fault.
  int mended = 0;     // How its failures have ended so far.
  int deleted = 0;
};

struct LegReport {
  long long order = 0;
  Instant at;
};

// What is remembered of one job between its builds. It turns test results into faults: tests that
// begin to fail in the same build are one. A failure ends when that test passes in that leg, or
// has been absent for so long that it must have been deleted.
struct JobLedger {
  // A build says nothing of a leg that a later build has reported on.
  void enter_report(const FailureRules& rules, const Build& build, const TestReport& report,
                    Page& page);
  // The same for a job that is simply green or red.
  void enter_outcome(const FailureRules& rules, const Build& build, Page& page);
  // Reports all open faults again, for a new sync.
  void restate(const FailureRules& rules, Instant now, Page& page);
  // Ends all faults as dismissed, or those of green-or-red builds of other branches.
  void dismiss(Instant now, Page& page);
  void dismiss_other_branches(const std::string& branch, Instant now, Page& page);
  [[nodiscard]] bool holds_outcomes() const;

  std::optional<long long> order;
  std::map<std::string, FailingTest> tests;
  std::map<std::string, Breakage> breakages;  // By the fault's id.
  std::map<std::string, LegReport> legs;      // The newest report of each.
  std::optional<long long> horizon;           // `legs` is incomplete for builds before this order.
};

}  // namespace regroup
