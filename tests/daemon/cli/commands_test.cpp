#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::commands_test {
namespace {

class Commands : public testing::Test, public Workspace {
 protected:
  Commands() { configure(threshold_of_ten); }
  void use_paper() {
    configure(
        "team_size: 10, modules: 200, costs: {switch_hours: 14, fix_hours: 10}, fault_growth: "
        "{scale: 20, compounding: 0.001}, release_process: {type: poisson, mean: 5h}");
  }
};

TEST_F(Commands, EachHasHelpWithAnExampleAndIsInTheManual) {
  const std::string manual = file_text(REGROUP_SOURCE_DIR "/docs/commands.md");
  for (const Command& command : commands()) {
    const std::string name(command.name);
    EXPECT_THAT(run({name, "--help"}).out, HasSubstr("Example:\n  regroup " + name));
    EXPECT_THAT(run({"manual"}).out, HasSubstr(".SS " + name));
    EXPECT_THAT(manual, HasSubstr("`" + name));
    for (const Option& option : command.options)
      ASSERT_NE(manual.find(option.name), std::string::npos) << option.name;
  }
}

TEST_F(Commands, WrongUsageExitsWith2) {
  for (const auto& [words, advice] :
       {std::pair{Words{"staus"}, "did you mean \"status\""},
        {{"status", "ap"}, "did you mean \"app\""},
        {{"history"}, "history --help"},
        {{"explain", "7"}, "no recommendation"},
        {{"history", "app", "--since", "May"}, "is no time"},
        {{"snooze", "app", "--for", "2"}, "no unit"},
        {{"policy", "app", "--set", "cost.fix_hours=1"}, "did you mean \"costs\""},
        {{"policy", "app", "--set", "modules=9"}, "set release_process"},
        {{"status", "--jsn"}, "did you mean \"--json\""},
        {{"app", "status"}, "belongs after it"},
        {{"snooze", "app", "--until", "2d"}, "use --for"},
        {{"import", "app", "absent.csv"}, "absent.csv"},
        {{"plan", "app", "--effort", "1h", "--deadline", "1h"}, "set modules"}}) {
    const Printed printed = run(words);
    EXPECT_EQ(printed.status, 2);
    EXPECT_THAT(printed.err, HasSubstr(advice));
    EXPECT_EQ(printed.out, "");
  }
}

TEST_F(Commands, EmptyStatesSayWhatToDoNext) {
  for (const Words& command :
       {Words{"status"}, {"history", "app"}, {"fit", "app"}, {"replay", "app"}})
    EXPECT_THAT(run(command).said(), HasSubstr("\"regroup run"));
  std::filesystem::remove(path("regroup.yaml"));
  EXPECT_THAT(run({"status"}).err, HasSubstr("regroup init"));
}

TEST_F(Commands, StatusShowsThePapersThresholdAndWhatLiesAhead) {
  use_paper();
  EXPECT_NEAR(*status()["threshold"].number(), 25.64, 0.005);
  EXPECT_THAT(run({"status"}).said(),
              AllOf(HasSubstr("threshold of 26."), HasSubstr("next call is likely"),
                    HasSubstr("4,820 more person-hours")));
  EXPECT_NEAR(*status()["next_coordination"]["release"].number(), 16, 2);
  EXPECT_TRUE(json({"status"}).is_list());
}

TEST_F(Commands, StatusCountsARealHistory) {
  REQUIRE_SHARED("histories");
  configure("team_size: 10");
  json({"import", "app", shared_path("histories/daffodil.csv")});
  EXPECT_THAT(run({"status"}).said(), HasSubstr("2,963 196"));
  EXPECT_GT(status()["threshold"].number(), 1);
  EXPECT_EQ(json({"fit", "app"})["release_process"]["type"].text(), "empirical");
  EXPECT_THAT(run({"fit", "app"}).said(),
              AllOf(HasSubstr("switch_hours 4 default"), HasSubstr("fitted from 63 events"),
                    HasSubstr("Dispersion test")));
}

TEST_F(Commands, PolicyAnswersWhatIf) {
  use_paper();
  EXPECT_LT(split(run({"policy", "app"}).out, '\n').size(), 30);
  EXPECT_THAT(split(run({"policy", "app", "--csv"}).out, '\n'), SizeIs(201));
  EXPECT_NEAR(*json({"policy", "app", "--set", "modules="})["threshold"].number(), 25.643, 0.01);
  const std::vector<JsonView> swept =
      json({"policy", "app", "--sweep", "release_process.mean=5h,10h,200h"}).items();
  EXPECT_LT(swept.at(0)["expected_cost"].number(), swept.at(1)["expected_cost"].number());
  EXPECT_THAT(swept.at(2)["no_answer"].text(), HasSubstr("infinite"));
  const JsonView phased = json({"policy", "app", "--set", "modules=30", "--set",
                                "release_process.phases=[{from_time: 60h, stretch: 3}]"});
  const std::vector<JsonView> times = phased["thresholds_by_time"].items();
  EXPECT_GT(times.at(0)["thresholds"].items().at(28).number(),
            2 * *times.back()["thresholds"].items().at(28).number());
  EXPECT_EQ(json({"plan", "app", "--set", "modules=20", "--effort", "1000h", "--deadline",
                  "150h"})["team_size"]
                .integer(),
            10);
}

TEST_F(Commands, FitUsesTheEstimatesWhileHistoryIsShortAndShowsDoubt) {
  configure("team_size: 10, release_process: {min: 2h, likely: 8.7h, max: 15.4h}");
  add_faults(10);
  const JsonView fit = json({"fit", "app"});
  EXPECT_EQ(fit["release_process"]["type"].text(), "pert");
  EXPECT_NEAR(*fit["release_process"]["mean_hours"].number(), 8.7, 1e-9);
  EXPECT_LT(fit["threshold_range"]["low"].number(), fit["threshold"].number());
  EXPECT_GT(fit["threshold_range"]["high"].number(), fit["threshold"].number());
  EXPECT_NEAR(*fit["sensitivity"].items().at(0)["doubled"].number() / *fit["threshold"].number(),
              1.414, 0.02);
}

TEST_F(Commands, HistoryFiltersAndKeepsFormulasOutOfItsCsv) {
  add_faults(1);
  pass(std::chrono::days{2});
  add_faults(9);
  json({"ack", "app", "--by", "@me", "--note", "=1+1"});
  EXPECT_THAT(json({"history", "app", "--decision", "continue"}).items(), SizeIs(1));
  EXPECT_THAT(json({"history", "app", "--since", "1d"}).items(), SizeIs(2));
  EXPECT_THAT(json({"history", "app", "--until", "2026-03-03"}).items(), SizeIs(1));
  EXPECT_THAT(run({"history", "app", "--csv"}).out, HasSubstr("ack,'@me,,,'=1+1"));
}

TEST_F(Commands, PruneDropsOnlyOldDetailsOfContinuingAndGivesTheSpaceBack) {
  for (int day = 0; day < 10; ++day, pass(std::chrono::days{1})) add_faults(1);
  json({"ack", "app"});
  close_faults(10);
  const auto all = [&] {
    return run({"history", "app", "--json"}).out + run({"export", "app"}).out +
           run({"status", "--json"}).out + run({"explain", "10"}).out + run({"report", "app"}).out;
  };
  const std::string before = all();
  const auto size = std::filesystem::file_size(path("regroup.db"));
  EXPECT_THAT(run({"prune"}).err, HasSubstr("--before"));
  EXPECT_EQ(json({"prune", "--before", "1h", "--dry-run"})["recommendations"].integer(), 9);
  EXPECT_FALSE(json({"explain", "1"})["pruned"].is_true());

  EXPECT_THAT(run({"prune", "--before", "1h"}).said(), HasSubstr("Dropped the details of 9 "));
  EXPECT_LT(std::filesystem::file_size(path("regroup.db")), size - 8000);
  EXPECT_EQ(all(), before);
  EXPECT_THAT(run({"explain", "3"}).said(),
              AllOf(HasSubstr("3 counted faults"), HasSubstr("were pruned")));
  const JsonView pruned = json({"explain", "3"});
  EXPECT_TRUE(pruned["pruned"].is_true());
  EXPECT_FALSE(pruned["backlog"].present());
  EXPECT_FALSE(json({"explain", "12"})["pruned"].is_true());
  EXPECT_EQ(json({"prune", "--before", "1h"})["recommendations"].integer(), 0);
}

TEST_F(Commands, SaysWhatANewcomerHasOverlooked) {
  configure(
      "team_size: 10, sources: [{type: gitea, url: 'http://a.test', repo: a/b, faults: true}]");
  network.handler = [](const HttpRequest&) { return answer_with("{}", 404); };
  EXPECT_THAT(run({"check", "--connect"}).said(), HasSubstr("no token is set"));
  network.handler = [](const HttpRequest&) { return answer_with("[]"); };
  EXPECT_THAT(run({"check", "--connect"}).said(), HasSubstr("run --once"));
  round();
  EXPECT_THAT(run({"status"}).said(), HasSubstr("check --connect"));
  EXPECT_THAT(run({"replay", "app"}).said(), HasSubstr("check --connect"));
  write("regroup.yaml", "{channels: {spare: {type: console}}, projects: {app: {team_size: 10}}}");
  EXPECT_THAT(run({"check"}).said(), HasSubstr("spare: no project's notify names it"));
}

TEST_F(Commands, ForecastsNoReleaseNumberFromAHandfulOfReleases) {
  import_rows(
      "release,1,2026-03-01T10:00Z\nrelease,2,2026-03-01T10:01Z\nrelease,3,2026-03-01T11:00Z\n");
  EXPECT_THAT(run({"status", "app"}).said(),
              AllOf(HasSubstr("likely around"), Not(HasSubstr("about release"))));
}

TEST_F(Commands, TheReportKeepsTextAsTextAndLoadsNothing) {
  import_rows(
      "fault,<i>,2026-01-01,,<script>alert(1)</"
      "script>\nrelease,1,2026-01-02\nrelease,2,2026-01-03\nrelease,3,2026-01-05\n");
  json({"report", "app", "--output", path("out.html")});
  const std::string page = file_text(path("out.html"));
  EXPECT_THAT(page, AllOf(HasSubstr("&lt;script&gt;"), HasSubstr("<svg"),
                          HasSubstr("Keep building: 1 open fault")));
  for (const char* absent : {"<script", "<i>", "src=", "url(", "nan", "inf "})
    EXPECT_EQ(page.find(absent), std::string::npos) << absent;
}

TEST_F(Commands, StatusGivesOneThresholdAndTheOthersSayHowTheirsRelates) {
  configure(
      "team_size: 10, fault_growth: {per_week: 10}, release_process: {type: poisson, mean: 13w}");
  add_faults(1);
  const std::string plain = rounded(*status()["plain_threshold"].number());
  EXPECT_THAT(run({"status", "app"}).said(),
              AllOf(HasSubstr("The threshold is 23 because a stop costs 40 person-hours, each open "
                              "fault costs 1 a week, and about 10 pile up each week."),
                    Not(HasSubstr(plain))));
  for (const Words& command : {Words{"fit", "app"}, {"explain", "1"}})
    EXPECT_THAT(run(command).said(),
                AllOf(HasSubstr("alone gives 4,"), HasSubstr("Calls go by 23")));
  EXPECT_THAT(run({"policy", "app"}).said(),
              AllOf(HasSubstr(plain), HasSubstr("go by a threshold of 23")));
}

}  // namespace
}  // namespace regroup::commands_test
