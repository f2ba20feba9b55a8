#include "connectors/sources/builds/failure_ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <tuple>
#include <utility>
#include <vector>

#include "connectors/base/crypto.hpp"
#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/test_name.hpp"

namespace regroup {
namespace {

constexpr const char* whole_job = "the build";
// A test was deleted once its suite has run this often without it. Where the suite is absent as
// well, which a filter on paths does too, the days must also have passed.
constexpr int builds_until_deleted = 10;
constexpr std::chrono::days days_until_deleted{30};

std::string title_for(const std::vector<std::string>& tests) {
  if (tests.size() == 1) return tests.front() + " fails";
  return fmt::format("{} and {} fail", tests.front(),
                     counted(static_cast<long long>(tests.size()) - 1, "other test"));
}

Event fault_of(const std::string& id, const Breakage& breakage, std::optional<Instant> closed_at) {
  return {EventKind::fault, id,           breakage.at, closed_at, breakage.title,
          breakage.label,   breakage.link};
}

bool differ_by_numbers(std::string a, std::string b) {
  if (a == b) return false;
  std::erase_if(a, Scanner::is_digit);
  std::erase_if(b, Scanner::is_digit);
  return a == b;
}

// Opens the faults that have failed often enough, and ends those with no failure left.
void settle_breakages(JobLedger& job, int builds_in_a_row, Instant at, Page& page) {
  std::erase_if(job.tests, [](const auto& test) { return test.second.legs.empty(); });
  std::map<std::string, std::vector<std::string>>
      confirmed;  // By fault; empty if not yet confirmed.
  for (const auto& [name, test] : job.tests) {
    std::vector<std::string>& names = confirmed[test.fault];
    if (std::any_of(test.legs.begin(), test.legs.end(),
                    [&](const auto& leg) { return leg.second.builds >= builds_in_a_row; }))
      names.push_back(name);
  }
  for (auto& [id, breakage] : job.breakages) {
    const auto tests = confirmed.find(id);
    if (breakage.title.empty()) {
      if (tests == confirmed.end() || tests->second.empty()) continue;
      breakage.title = title_for(tests->second);
      page.events.push_back(fault_of(id, breakage, std::nullopt));
    } else if (tests == confirmed.end() && breakage.mended > breakage.deleted) {
      page.events.push_back(fault_of(id, breakage, at));
    } else if (tests == confirmed.end()) {
      page.retract_for_certain(EventKind::fault, id, at);
    }
  }
  std::erase_if(job.breakages, [&](const auto& entry) { return !confirmed.contains(entry.first); });
}

// Applies one report to a job's ledger.
class ReportEntry {
 public:
  ReportEntry(JobLedger& job, const Build& build, const TestReport& report)
      : job_(&job), build_(&build), report_(&report) {}

  // An older cursor may have one test under several addresses. Its oldest open fault stays.
  void follow_lasting_names() {
    const auto rank = [&](const FailingTest& test) {
      const Breakage& breakage = job_->breakages[test.fault];
      return std::tuple(breakage.title.empty(), breakage.at);
    };
    for (auto& [name, test] : std::exchange(job_->tests, {})) {
      FailingTest& kept = job_->tests[lasting_test_name(name)];
      if (kept.fault.empty() || rank(test) < rank(kept)) std::swap(kept, test);
      kept.legs.merge(test.legs);
    }
  }

  // A test of a format 1 cursor may turn out to be several. They all keep its fault.
  void follow_renamed_tests() {
    std::vector<std::string> replaced;
    for (const auto& [name, former] : report_->former_names) {
      const auto old = job_->tests.find(former);
      if (old == job_->tests.end() || name == former) continue;
      for (const auto& [leg, failure] : old->second.legs) {
        for (const auto& [successor, result] : report_->cases.at(name)) {
          if (!was_called(successor, leg)) continue;
          job_->tests.try_emplace(name, old->second);
          replaced.push_back(former);
        }
      }
    }
    for (const std::string& name : replaced) job_->tests.erase(name);
  }

  // A leg may have a new name, and a test may have gone to another shard.
  void follow_moved_tests() {
    for (auto& [name, test] : job_->tests) {
      const auto results = report_->cases.find(name);
      if (results == report_->cases.end()) continue;
      for (const auto& [leg, failure] : std::map(test.legs)) {
        if (results->second.contains(leg)) continue;
        const bool left_shard = failure.in_one_shard && report_->legs.contains(leg);
        for (const auto& [successor, result] : results->second) {
          const bool inherits =
              was_called(successor, leg) || (left_shard && differ_by_numbers(successor, leg));
          if (!inherits || !is_current(successor)) continue;
          test.legs.try_emplace(successor, failure);
          test.legs.erase(leg);
        }
      }
    }
  }

  void note_failures(const FailureRules& rules) {
    for (const auto& [name, results] : report_->cases) {
      for (const auto& [leg, result] : results) {
        if (result.result != TestReport::Result::failed || !is_current(leg) ||
            report_->legs.at(leg).parents.contains(name))
          continue;
        FailingTest& test = job_->tests[name];
        if (test.fault.empty()) {
          test.fault =
              build_->id + (rules.one_fault_a_test ? "/" + fingerprint(name).substr(0, 12) : "");
          job_->breakages.try_emplace(test.fault,
                                      Breakage{build_->at, build_->label, build_->link});
        }
        LegFailure& failure = test.legs[leg];
        if (failure.builds == 0) failure.since = build_->at;
        if (failure.builds == 0 || build_->order > failure.order) ++failure.builds;
        failure.order = build_->order;
        failure.suite = result.suite;
        failure.stands_for = result.stands_for;
        failure.in_one_shard = std::none_of(
            results.begin(), results.end(),
            [&own = leg](const auto& other) { return differ_by_numbers(other.first, own); });
        newest_failure_[leg] = std::max(newest_failure_[leg], failure.since);
      }
    }
  }

  void end_failures() {
    for (auto& [name, test] : job_->tests) {
      for (auto leg = test.legs.begin(); leg != test.legs.end();) {
        const Fate fate = fate_of(name, leg->first, leg->second);
        if (fate == Fate::mended) ++job_->breakages[test.fault].mended;
        if (fate == Fate::deleted) ++job_->breakages[test.fault].deleted;
        leg = fate == Fate::open ? std::next(leg) : test.legs.erase(leg);
      }
    }
  }

  void note_legs() {
    for (const auto& [name, leg] : report_->legs) {
      if (is_current(name)) job_->legs[name] = {build_->order, build_->at};
    }
    std::erase_if(job_->legs, [&](const auto& leg) {
      if (build_->at - leg.second.at <= days_until_deleted) return false;
      job_->horizon = std::max(job_->horizon, std::optional(leg.second.order));
      return true;
    });
    job_->order = std::max(job_->order, std::optional(build_->order));
  }

 private:
  enum class Fate { open, mended, deleted, left_to_subtest };

  [[nodiscard]] bool was_called(const std::string& leg, const std::string& former) const {
    return report_->legs.at(leg).former_names.contains(former);
  }

  [[nodiscard]] bool is_current(const std::string& leg) const {
    const auto last = job_->legs.find(leg);
    return last == job_->legs.end() || build_->order >= last->second.order;
  }

  Fate fate_of(const std::string& name, const std::string& leg, LegFailure& failure) {
    if (!is_current(leg) || build_->order < failure.order) return Fate::open;
    const auto results = report_->cases.find(name);
    if (results == report_->cases.end() || !results->second.contains(leg))
      return fate_of_absent(name, leg, failure);
    failure.seen = build_->at;
    failure.missed = failure.missed_by_suite = 0;
    const TestReport::Case& now = results->second.at(leg);
    if (now.result == TestReport::Result::passed) return Fate::mended;
    if (now.may_fail) return Fate::deleted;
    return began_with_subtest(name, leg, failure) ? Fate::left_to_subtest : Fate::open;
  }

  // An older cursor has the parents of a failing subtest as failures too.
  [[nodiscard]] bool began_with_subtest(const std::string& name, const std::string& leg,
                                        const LegFailure& failure) const {
    return report_->legs.at(leg).parents.contains(name) &&
           std::any_of(job_->tests.begin(), job_->tests.end(), [&](const auto& other) {
             const auto subtest = other.second.legs.find(leg);
             // Azure DevOps has the suite after the name.
             return other.first.size() > name.size() &&
                    other.first.starts_with(name.substr(0, name.rfind(" ("))) &&
                    subtest != other.second.legs.end() && subtest->second.since <= failure.since;
           });
  }

  Fate fate_of_absent(const std::string& test, const std::string& leg, LegFailure& failure) {
    if (stands_for_leg(test, failure.suite)) failure.stands_for.clear();
    bool suite_ran = false;
    bool cut_short = false;  // A newer failure may have stopped the run before it got here.
    for (const auto& [name, ran] : report_->legs) {
      if (name != leg && !ran.former_names.contains(leg)) continue;
      if (ran.groups.contains(test)) return Fate::mended;
      const std::string package = failure.stands_for + ".";
      const auto within = ran.suites.lower_bound(package);
      if (failure.stands_for.empty()
              ? !ran.suites.empty()
              : ran.suites.contains(failure.stands_for) ||
                    (within != ran.suites.end() && within->starts_with(package)))
        return Fate::mended;
      suite_ran |= ran.suites.contains(failure.suite);
      cut_short |= newest_failure_[name] > failure.seen;
    }
    if (build_->outcome == Build::Outcome::abandoned || build_->order <= job_->order ||
        (cut_short && !suite_ran))
      return Fate::open;
    ++failure.missed;
    if (suite_ran && !cut_short) ++failure.missed_by_suite;
    const bool long_gone =
        failure.missed >= builds_until_deleted && build_->at - failure.seen >= days_until_deleted;
    return long_gone || failure.missed_by_suite >= builds_until_deleted ? Fate::deleted
                                                                        : Fate::open;
  }

  JobLedger* job_;
  const Build* build_;
  const TestReport* report_;
  std::map<std::string, Instant> newest_failure_;  // When each leg's newest failure began.
};

}  // namespace

FailureRules read_failure_rules(const Settings& options) {
  return {.builds_in_a_row = options["builds_in_a_row"].integer(1, 100).value_or(2),
          .one_fault_a_test = options["one_fault_per"].choice({"build", "test"}) == "test"};
}

void JobLedger::enter_report(const FailureRules& rules, const Build& build,
                             const TestReport& report, Page& page) {
  if (build.order < horizon || (report.legs.empty() && build.outcome != Build::Outcome::good))
    return;
  ReportEntry entry(*this, build, report);
  entry.follow_lasting_names();
  entry.follow_renamed_tests();
  entry.follow_moved_tests();
  entry.note_failures(rules);
  entry.end_failures();
  entry.note_legs();
  settle_breakages(*this, rules.builds_in_a_row, build.at, page);
}

void JobLedger::enter_outcome(const FailureRules& rules, const Build& build, Page& page) {
  if (build.outcome == Build::Outcome::abandoned) return;
  TestReport report;
  report.add_leg(build.branch, leg_of_group(""));
  report.add(build.branch, {.name = whole_job, .suite = "job", .own_name = whole_job},
             build.outcome == Build::Outcome::good ? TestReport::Result::passed
                                                   : TestReport::Result::failed);
  enter_report(rules, build, report, page);
}

void JobLedger::restate(const FailureRules& rules, Instant now, Page& page) {
  for (const auto& [id, breakage] : breakages) {
    if (!breakage.title.empty()) page.events.push_back(fault_of(id, breakage, std::nullopt));
  }
  settle_breakages(*this, rules.builds_in_a_row, now, page);
}

void JobLedger::dismiss(Instant now, Page& page) {
  for (const auto& [id, breakage] : breakages) {
    if (!breakage.title.empty()) page.retract_for_certain(EventKind::fault, id, now);
  }
  tests.clear();
  breakages.clear();
}

void JobLedger::dismiss_other_branches(const std::string& branch, Instant now, Page& page) {
  const auto red = tests.find(whole_job);
  if (red == tests.end()) return;
  std::erase_if(red->second.legs, [&](const auto& leg) {
    return leg.first != branch && leg.first != leg_of_group("");
  });
  if (red->second.legs.empty()) dismiss(now, page);
}

bool JobLedger::holds_outcomes() const { return tests.contains(whole_job); }

}  // namespace regroup
