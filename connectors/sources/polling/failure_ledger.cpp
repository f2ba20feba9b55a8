#include "connectors/sources/polling/failure_ledger.hpp"

#include <fmt/format.h>

#include "connectors/base/crypto.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

constexpr std::string_view whole_job = "the build";

struct FailingTest {
  std::string fault;
  std::string group;
  int builds = 0;
};
REGROUP_JSON_FIELDS(FailingTest, fault, group, builds)

struct Breakage {
  Instant at;
  std::string label;
  std::string link;
  std::string title;  // Empty until it has failed often enough to be a fault.
};
REGROUP_JSON_FIELDS(Breakage, at, label, link, title)

struct JobLedger {
  std::optional<long long> order;
  std::map<std::string, FailingTest> tests;
  std::map<std::string, Breakage> breakages;
};
REGROUP_JSON_FIELDS(JobLedger, order, tests, breakages)

std::string title_for(const std::vector<std::string>& tests) {
  if (tests.size() == 1) return tests.front() + " fails";
  return fmt::format("{} and {} fail", tests.front(),
                     counted(static_cast<long long>(tests.size()) - 1, "other test"));
}

void forget_mended(JobLedger& job, const Build& build, const TestReport& report) {
  std::erase_if(job.tests, [&](const auto& entry) {
    const auto found = report.cases.find(entry.first);
    // A pass elsewhere says nothing of the platform that it failed on, if that did not report.
    if (found != report.cases.end())
      return found->second.result == TestReport::Result::passed &&
             (!report.has_platforms || build.ran_all_tests ||
              report.groups.contains(entry.second.group));
    return build.ran_all_tests || (build.outcome != Build::Outcome::abandoned &&
                                   report.groups.contains(entry.second.group));
  });
}

void note_failures(JobLedger& job, const FailureRules& rules, const Build& build,
                   const TestReport& report, bool rerun) {
  for (const auto& [name, test] : report.cases) {
    if (test.result != TestReport::Result::failed) continue;
    FailingTest& failing = job.tests[name];
    if (failing.builds == 0) {
      failing.fault =
          build.id + (rules.one_fault_a_test ? "/" + fingerprint(name).substr(0, 12) : "");
      job.breakages.try_emplace(failing.fault, Breakage{build.at, build.label, build.link});
    }
    failing.group = test.group;
    if (!rerun || failing.builds == 0) ++failing.builds;
  }
}

}  // namespace

FailureRules read_failure_rules(const Settings& options) {
  return {.builds_in_a_row = options["builds_in_a_row"].integer(1, 100).value_or(2),
          .one_fault_a_test = options["one_fault_per"].choice({"build", "test"}) == "test"};
}

void enter_report(const FailureRules& rules, const Build& build, const TestReport& report,
                  Json& ledger, Page& page) {
  auto job = ledger.value(build.job, JobLedger{});
  if (report.cases.empty() || build.order < job.order) return;
  forget_mended(job, build, report);
  note_failures(job, rules, build, report, build.order == job.order);
  job.order = build.order;

  std::map<std::string, std::vector<std::string>> confirmed;  // By fault; only suspects if empty.
  for (const auto& [name, test] : job.tests) {
    std::vector<std::string>& names = confirmed[test.fault];
    if (test.builds >= rules.builds_in_a_row) names.push_back(name);
  }
  for (auto& [id, breakage] : job.breakages) {
    const auto tests = confirmed.find(id);
    const bool mended = tests == confirmed.end();
    const bool begins = breakage.title.empty() && !mended && !tests->second.empty();
    if (begins) breakage.title = title_for(tests->second);
    if (begins || (mended && !breakage.title.empty())) {
      page.events.push_back({EventKind::fault, id, breakage.at,
                             mended ? std::optional(build.at) : std::nullopt, breakage.title,
                             breakage.label, breakage.link});
    }
  }
  std::erase_if(job.breakages, [&](const auto& entry) { return !confirmed.contains(entry.first); });
  ledger[build.job] = job;
}

void enter_outcome(const FailureRules& rules, const Build& build, Json& ledger, Page& page) {
  if (build.outcome == Build::Outcome::abandoned) return;
  TestReport report;
  report.add(std::string(whole_job), "",
             build.outcome == Build::Outcome::good ? TestReport::Result::passed
                                                   : TestReport::Result::failed);
  enter_report(rules, build, report, ledger, page);
}

}  // namespace regroup
