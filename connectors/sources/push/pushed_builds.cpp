#include "connectors/sources/push/pushed_builds.hpp"

#include <algorithm>
#include <utility>

namespace regroup::push {
namespace {

// A report of a build that is older than these is taken for a new build.
constexpr std::size_t most_builds_remembered = 500;

// The prefixes keep these ids apart from those of pushed rows.
Build build_of(const PushedBuild& build) {
  return {.id = "build:" + build.id,
          .order = build.order,
          .outcome = Build::Outcome::failed,
          .at = build.at,
          .label = "build " + build.id};
}

std::string release_id(const PushedBuild& build) {
  return build.commit.empty() ? "build:" + build.id : build.commit;
}

// A commit is released by the first of its builds that is still good.
void settle_release(const std::vector<PushedBuild>& builds, const std::string& id, Instant now,
                    Page& page) {
  const PushedBuild* first = nullptr;
  for (const PushedBuild& build : builds) {
    if (build.good_since && release_id(build) == id &&
        (first == nullptr || build.good_since < first->good_since))
      first = &build;
  }
  if (first == nullptr) return page.retract_for_certain(EventKind::release, id, now);
  page.events.push_back({.kind = EventKind::release,
                         .id = id,
                         .at = *first->good_since,
                         .label = build_of(*first).label});
}

bool fails(const std::map<std::string, TestReport::Case>& results) {
  return results.begin()->second.result == TestReport::Result::failed;
}

// What the ledger could ask of a report of one leg. It is small, however many tests pass.
TestReport part_for(const JobLedger& ledger, const TestReport& report) {
  TestReport part;
  for (const auto& [name, results] : report.cases) {
    const auto former = report.former_names.find(name);
    const bool renamed =
        former != report.former_names.end() && ledger.tests.contains(former->second);
    if (renamed) part.former_names.insert(*former);
    if (renamed || fails(results) || ledger.tests.contains(name)) part.cases[name] = results;
  }
  for (const auto& [name, whole] : report.legs) {
    TestReport::Leg& leg = part.legs[name];
    leg = {.parents = whole.parents, .former_names = whole.former_names};
    const auto keep_suite_from = [&suites = whole.suites, &leg](const std::string& start) {
      if (const auto suite = suites.lower_bound(start); suite != suites.end())
        leg.suites.insert(*suite);
    };
    keep_suite_from("");
    for (const auto& [test, failing] : ledger.tests) {
      if (whole.groups.contains(test)) leg.groups.insert(test);
      for (const auto& [where, failure] : failing.legs) {
        for (const std::string& start :
             {failure.suite, failure.stands_for, failure.stands_for + "."})
          keep_suite_from(start);
      }
    }
  }
  return part;
}

void enter_legs(JobLedger& ledger, const FailureRules& rules, const PushedBuild& build,
                const std::map<std::string, TestReport>& legs, Page& page) {
  TestReport whole;
  for (const auto& [leg, report] : legs) {
    for (const auto& [name, results] : report.cases)
      whole.cases[name].insert(results.begin(), results.end());
    whole.legs.insert(report.legs.begin(), report.legs.end());
    whole.former_names.insert(report.former_names.begin(), report.former_names.end());
  }
  // A name that another leg still uses has not been given up.
  std::erase_if(whole.former_names,
                [&](const auto& names) { return whole.cases.contains(names.second); });
  ledger.enter_report(rules, build_of(build), whole, page);
}

}  // namespace

void PushedBuilds::enter(const FailureRules& rules, const Push& push, const TestReport& report,
                         Instant now, Page& page) {
  Page entered;
  auto build = std::find_if(recent.begin(), recent.end(),
                            [&](const PushedBuild& known) { return known.id == push.build; });
  if (build == recent.end()) {
    if (!recent.empty())
      enter_legs(ledger, rules, recent.back(), std::exchange(newest, {}), entered);
    if (recent.size() >= most_builds_remembered) recent.erase(recent.begin());
    build = recent.insert(recent.end(),
                          {push.build, recent.empty() ? 1 : recent.back().order + 1, now});
  }
  const std::string& leg = report.legs.begin()->first;
  if (build->order == recent.back().order)
    newest[leg] = part_for(ledger, report);
  else if (!newest.contains(leg))
    enter_legs(ledger, rules, *build, {{leg, part_for(ledger, report)}}, entered);

  const std::string released = build->good_since ? release_id(*build) : "";
  if (!push.commit.empty()) build->commit = push.commit;
  build->failing_legs.erase(leg);
  if (std::any_of(report.cases.begin(), report.cases.end(),
                  [](const auto& test) { return fails(test.second); }))
    build->failing_legs.insert(leg);
  build->good_since =
      build->failing_legs.empty() ? std::optional(build->good_since.value_or(now)) : std::nullopt;
  if (!released.empty()) settle_release(recent, released, now, page);
  if (build->good_since && release_id(*build) != released)
    settle_release(recent, release_id(*build), now, page);
  restate(rules, now, page, std::move(entered));
}

void PushedBuilds::restate(const FailureRules& rules, Instant now, Page& page, Page entered) {
  JobLedger present = ledger;
  if (!recent.empty()) enter_legs(present, rules, recent.back(), newest, entered);
  Page open;
  present.restate(rules, now, open);
  std::set<std::string> ended = std::exchange(open_faults, {});
  for (const Event& fault : open.events) {
    page.events.push_back(fault);
    open_faults.insert(fault.id);
    ended.erase(fault.id);
  }
  for (Event& fault : entered.events) {
    if (!fault.closed_at || ended.erase(fault.id) == 0) continue;
    fault.closed_at = now;
    page.events.push_back(fault);
  }
  for (const std::string& id : ended) page.retract_for_certain(EventKind::fault, id, now);
}

}  // namespace regroup::push
