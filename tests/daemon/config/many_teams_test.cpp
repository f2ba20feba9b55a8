#include <fmt/format.h>

#include <algorithm>

#include "daemon/config/config.hpp"
#include "daemon/store/files.hpp"
#include "daemon/web/metrics.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::many_teams_test {
namespace {

class ManyTeams : public testing::Test, public Workspace {
 protected:
  Config load() { return load_config(path("regroup.yaml")); }
  void name_it(const std::string& name, const std::string& more = "") {
    write("regroup.yaml",
          fmt::format("channels: {{hook: {{type: webhook, url: 'http://hook.test/'}}}}\n"
                      "projects: {{{}: {{{}, notify: [hook]{}}}}}",
                      name, threshold_of_ten, more));
  }
};

TEST_F(ManyTeams, DefaultsMergeByKeyAndAnythingElseIsReplaced) {
  write("regroup.yaml", R"(include: [teams/*.yaml, teams/pay.yaml, "*.yaml"]
defaults:
  team_size: 5
  costs: {switch_hours: 6, fix_hours: 2}
  calendar: {days: [mon, tue]}
  sprints: {every: 2w, planning: 2026-01-05}
  access_token: {env: ALL}
projects:
  plain:
)");
  write("teams/empty.yaml", "# Nothing yet.\n");
  write("teams/pay.yaml", R"(channels: {pay-chat: {type: console}}
projects:
  pay: {costs: {switch_hours: 9}, calendar: {days: [fri]}, sprints: off, notify: [pay-chat], access_token: {file: t}}
  web: {sprints: ~}
)");
  const Config config = load();
  ASSERT_THAT(config.projects, SizeIs(3));
  const Project& pay = config.project("pay");
  EXPECT_EQ(std::pair(pay.costs.switching, pay.costs.fix), std::pair(9.0, 2.0));
  EXPECT_EQ(pay.calendar.week().count(), 24);
  EXPECT_FALSE(pay.sprints || config.project("web").sprints);
  EXPECT_TRUE(config.project("plain").sprints);
  write("teams/empty.yaml", "# Still nothing.\n");
  EXPECT_NE(load().version, config.version);
  EXPECT_THAT(run({"fit", "pay", "--set", "costs.fix_hours=7"}).said(),
              HasSubstr("costs.fix_hours 7 "));
}

TEST_F(ManyTeams, CheckNamesEveryMistakeOnceAndInItsOwnFile) {
  write("regroup.yaml",
        "include: [teams/*.yaml, gone/*.yaml]\npoll_interval: 5\nchannels:\n  chat: {type: slak}\n "
        " ok: {type: slack, url: {env: NOT_SET_ANYWHERE}}\n");
  write("teams/a.yaml", R"(projects:
  one:
    team_sise: 3
    costs: {switch_hours: x, fix_hours: -1}
    notify: [chat]
    sources:
      - {type: githob, repo: a/b}
      - {type: github, rpo: a/b, faults: true}
  two: {formerly: one, team_size: 1}
listen: :80
)");
  write("teams/b.yaml", "projects:\n  one: {team_size: 1}\n  three: {}\n");
  write("teams/c.yaml", "projects: [\n");
  const Printed printed = run({"check", "--no-secrets"});
  EXPECT_EQ(printed.status, 2);
  const Words mistakes{"regroup.yaml:1: include[1]",
                       "regroup.yaml:2: poll_interval",
                       "regroup.yaml:4: channels.chat.type",
                       "a.yaml:3: projects.one.team_sise",
                       "a.yaml:4: projects.one.costs.switch_hours",
                       "a.yaml:4: projects.one.costs.fix_hours",
                       "a.yaml:7: projects.one.sources[0].type",
                       "a.yaml:8: projects.one.sources[1].rpo",
                       "a.yaml:9: projects.two.formerly",
                       "a.yaml:10: listen cannot stand",
                       "b.yaml:2: projects.one is also in " + path("teams/a.yaml") + ":2",
                       "b.yaml:3: projects.three.team_size is missing",
                       "c.yaml:2: this is not valid"};
  for (const std::string& mistake : mistakes) EXPECT_THAT(printed.err, HasSubstr(mistake));
  EXPECT_EQ(std::count(printed.err.begin(), printed.err.end(), '\n'), mistakes.size())
      << printed.err;
}

TEST_F(ManyTeams, TheLimitsHoldForAllFilesTogether) {
  write("regroup.yaml", "include: teams/*.yaml\n");
  const std::string comment = "# " + std::string(3 << 19, 'x') + "\n";
  for (const char* name : {"a", "b", "c"})
    write(fmt::format("teams/{}.yaml", name),
          comment + fmt::format("projects: {{{}: {{team_size: 1}}}}", name));
  EXPECT_THAT(run({"status"}).err,
              HasSubstr("c.yaml: with this file, the configuration is over 4 MiB"));
}

TEST_F(ManyTeams, CheckingOneProjectNeedsAndTestsOnlyItsOwnChannels) {
  write("regroup.yaml", R"(listen: ":9479"
access_token: {env: NOT_SET_ANYWHERE}
channels:
  mine: {type: webhook, url: "http://hook.test/"}
  theirs: {type: webhook, url: {env: NOT_SET_ANYWHERE}}
projects:
  app: {team_size: 1, notify: [mine]}
  other: {team_sise: 1, notify: [theirs]}
)");
  EXPECT_EQ(run({"check", "app", "--send-test"}).status, 0);
  EXPECT_THAT(network.requests, SizeIs(1));
  EXPECT_EQ(run({"check", "ap"}).status, 2);
}

TEST_F(ManyTeams, ARenamedProjectTakesOverItsCallEvenIfFormerlyComesLate) {
  name_it("app");
  add_faults(10);
  name_it("payments");
  round();
  EXPECT_THAT(run({"check"}).said(),
              HasSubstr("app has an open call, but is no longer configured"));
  name_it("payments", ", formerly: app");
  EXPECT_THAT(run({"check"}).err, IsEmpty());
  EXPECT_EQ(json({"status", "payments"})["state"].text(), "due") << "before the daemon has seen it";
  close_faults(10);  // Under the former name.
  ASSERT_THAT(events(), ElementsAre("coordinate", "clear"));
  EXPECT_EQ(posts().back()["project"].text(), "payments");
  name_it("payments");
  EXPECT_THAT(json({"history", "payments", "--calls"}).items(), SizeIs(1));
}

TEST_F(ManyTeams, MetricsHaveTheBacklogTheUrgentFaultsAndTheNextCall) {
  configure(threshold_of_ten + std::string(", start: 2026-03-01"));
  json({"import", "app",
        write("in.csv", "kind,id,at,priority\nfault,1,2026-02-01,blocker\nfault,2,2026-02-02,\n")});
  round();
  const Config config = load();
  Database database = open_for_reading(config.database);
  const Instant next = *parse_time(status()["next_coordination"]["at"].text());
  EXPECT_THAT(
      metrics_text(database, config, now(), true),
      AllOf(HasSubstr("regroup_backlog{project=\"app\"} 2\n"),
            HasSubstr("regroup_urgent_faults{project=\"app\"} 1\n"),
            HasSubstr(fmt::format("regroup_next_call_timestamp_seconds{{project=\"app\"}} {}\n",
                                  unix_seconds(next)))));
}

}  // namespace
}  // namespace regroup::many_teams_test
