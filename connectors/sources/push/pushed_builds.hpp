#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "connectors/sources/builds/failure_ledger.hpp"

namespace regroup::push {

struct PushedBuild {
  std::string id;
  long long order = 0;
  Instant at;  // When its first report arrived.
  std::string commit;
  std::set<std::string> failing_legs;
  std::optional<Instant> good_since;  // Unset while a leg fails.
};

// The builds of a push source, whose legs arrive one by one and may be sent again. The newest build
// stays out of the ledger until another begins, so that its legs are judged together, and a leg
// that is sent again leaves no trace of the first.
struct PushedBuilds {
  // Enters `report`, which has one leg, and adds what that does to the releases and faults to
  // `page`.
  void enter(const FailureRules& rules, const Push& push, const TestReport& report, Instant now,
             Page& page);
  // Adds all open faults to `page`, and ends the others that were open before. `entered` has what
  // the ledger has said since then.
  void restate(const FailureRules& rules, Instant now, Page& page, Page entered = {});

  std::vector<PushedBuild> recent;  // In order of arrival.
  JobLedger ledger;                 // As it was before the newest build.
  // The newest build's reports by leg, without the passing tests that the ledger does not know.
  std::map<std::string, TestReport> newest;
  std::set<std::string> open_faults;  // Their ids, as they were last stated.
};

}  // namespace regroup::push
