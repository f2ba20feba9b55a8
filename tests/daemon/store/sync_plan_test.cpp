#include "daemon/store/sync_plan.hpp"

#include "tests/support/workspace.hpp"

namespace regroup::sync_plan_test {
namespace {

Source github(const std::string& keys) {
  return source_from("{type: github, repo: a/b, branch: main, " + keys + "}");
}

SyncRecord synced_with(const Source& source) {
  return {source.filters,
          {source.fault_filters},
          {source.release_filters},
          Generation::first,
          true,
          true};
}

TEST(SyncPlan, SyncsAgainAndExcludesOnlyWhatAnEditBearsOn) {
  using enum Unfound;
  struct Case {
    const char* name;
    Words edits;  // The first is what it was synced with.
    bool syncs;
    Unfound faults;
    Unfound releases;
  };
  const std::string usual = "faults: issues, releases: merges";
  const Case cases[] = {
      {"a new token", {usual, usual + ", token: another"}, false, kept, kept},
      {"a longer history", {usual, usual + ", history: 900d"}, true, kept, kept},
      {"other labels", {usual, "faults: {labels: [a]}, releases: merges"}, true, excluded, kept},
      {"changed back during the sync",
       {usual, "faults: issues, releases: releases", usual},
       true,
       kept,
       excluded},
      {"another rule for builds",
       {"faults: builds", "faults: {from: builds, builds_in_a_row: 1}"},
       true,
       kept_if_discarded,
       kept},
      {"builds in place of issues", {"faults: issues", "faults: builds"}, true, excluded, kept}};
  for (const Case& c : cases) {
    SCOPED_TRACE(c.name);
    SyncRecord record = synced_with(github(c.edits.front()));
    for (const std::string& edit : c.edits) record = plan_sync(record, github(edit), false);
    EXPECT_EQ(record.generation != Generation::first, c.syncs);
    EXPECT_EQ(fate_of_unfound(EventKind::fault, record, github(c.edits.back())), c.faults);
    EXPECT_EQ(fate_of_unfound(EventKind::release, record, github(c.edits.back())), c.releases);
  }
}

TEST(SyncPlan, ReadsTheFaultsOfFormat1AgainOnlyForWeights) {
  const Source source = github("faults: issues");
  const SyncRecord old{.settings = source.filters, .synced = true};
  EXPECT_TRUE(plan_sync(old, source, false).synced);
  const SyncRecord again = plan_sync(old, source, true);
  EXPECT_FALSE(again.synced);
  EXPECT_EQ(fate_of_unfound(EventKind::fault, again, source), Unfound::kept);
}

}  // namespace
}  // namespace regroup::sync_plan_test
