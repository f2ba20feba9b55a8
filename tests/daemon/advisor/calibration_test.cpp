#include "daemon/advisor/calibration.hpp"

#include <fmt/format.h>

#include <chrono>
#include <string>

#include "tests/support/simulated_team.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::calibration_test {
namespace {

// One fault a day from 1 January 2025, none of which is ever closed.
std::string daily_faults(int days) {
  const Instant first = std::chrono::sys_days{std::chrono::year{2025} / 1 / 1};
  std::string rows;
  for (int day = 0; day < days; ++day) {
    rows += fmt::format("fault,{},{}\n", day,
                        TimeZone().format("%Y-%m-%d", first + std::chrono::days{day}));
  }
  return rows;
}

TEST(Calibration, FindsFasterAndSlowerPacesInWorkingTime) {
  const Project project =
      project_from("{team_size: 10, calendar: {days: mon-fri, hours: 09:00-17:00}}");
  SimulatedTeam team({.faults_per_week = 5, .fixed_quickly = 0.4, .releases_per_week = 0}, 5);
  team.work(Hours{80 * 168});
  for (const int weeks : {2, 13}) {
    const Calibration result = calibrate(project, team.history, {}, Hours{40 * weeks});
    ASSERT_EQ(result.outcome, Calibration::Outcome::found);
    EXPECT_NEAR(result.nearest->every->count() / 40, weeks, 0.1 * weeks);
    EXPECT_EQ(result.nearest->switch_hours > 4, weeks == 13);
  }
}

TEST(Calibration, PrintsALineThatReplaysToTheSameDatesAndWritesNothing) {
  Workspace work;
  work.configure("team_size: 10, fault_growth: {per_week: 7}");
  work.import_rows(daily_faults(253));
  const std::string before = file_text(work.path("regroup.db"));
  const JsonView result = work.json({"calibrate", "app", "--every", "6w"});
  // By hand: 42 faults = √(2 × 10 × price × 7) at a price of 12.6.
  const double price = result["switch_hours"].number().value();
  EXPECT_NEAR(price, 12.6, 2.5);
  EXPECT_THAT(result["coordinations"].texts(), SizeIs(6));

  const JsonView replayed =
      work.json({"replay", "app", "--set", fmt::format("costs.switch_hours={}", price)});
  EXPECT_EQ(replayed["coordinations"].texts(), result["coordinations"].texts());
  const JsonView advised = replayed["rules"].items()[0];
  EXPECT_EQ(result["modelled_cost"].number(), advised["modelled_cost"].number());
  EXPECT_NEAR(*result["modelled_cost_at_present_prices"].number(),
              6 * 40 + *advised["fault_weeks"].number(), 1e-6);

  EXPECT_THAT(work.run({"calibrate", "app", "--every", "6w"}).said(),
              AllOf(HasSubstr(fmt::format("switch_hours: {:g}", price)), HasSubstr("modelled cost"),
                    HasSubstr("present switch_hours of 4")));
  EXPECT_EQ(file_text(work.path("regroup.db")), before);
  EXPECT_THAT(work.network.requests, IsEmpty());
}

TEST(Calibration, SaysWhenItHasNoPriceToOffer) {
  Workspace work;
  work.configure("team_size: 10");
  const auto refuses = [](const char* reason) {
    return AllOf(HasSubstr(reason), Not(HasSubstr("switch_hours:")));
  };
  EXPECT_THAT(work.run({"calibrate", "app", "--every", "6w"}).said(),
              refuses("too short: it has 0 of the 10 faults"));
  work.import_rows(daily_faults(80));
  EXPECT_THAT(work.run({"calibrate", "app", "--every", "6w"}).said(),
              refuses("takes 18 weeks to judge, and regroup could have advised for 10 weeks"));
  EXPECT_THAT(work.run({"calibrate", "app", "--every", "2w", "--from", "2025-03-01"}).said(),
              refuses("add --from 2025-01-01"));
  EXPECT_THAT(work.run({"calibrate", "app", "--every", "2h"}).said(),
              refuses("Ask for a longer --every"));
  const JsonView result = work.json({"calibrate", "app", "--every", "2h"});
  EXPECT_FALSE(result["switch_hours"].number());
  EXPECT_NEAR(*result["nearest"]["every_weeks"].number(), 1.0 / 7, 0.01);
  EXPECT_EQ(work.run({"calibrate", "app"}).status, 2);
  EXPECT_EQ(work.run({"calibrate", "app", "--every", "soon"}).status, 2);
}

}  // namespace
}  // namespace regroup::calibration_test
