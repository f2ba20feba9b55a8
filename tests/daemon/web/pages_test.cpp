#include <fmt/format.h>

#include "daemon/store/files.hpp"
#include "daemon/web/answer_page.hpp"
#include "daemon/web/axis.hpp"
#include "daemon/web/overview.hpp"
#include "daemon/web/project_page.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::pages_test {
namespace {

using std::chrono::days;
using testing::ContainsRegex;

class Pages : public testing::Test, public Workspace {
 protected:
  Pages() { configure(threshold_of_ten); }
  template <typename Make>
  auto made_by(const Make& make) {
    const Config config = load_config(path("regroup.yaml"));
    Database database = open_for_reading(config.database);
    return make(database, config);
  }
  std::string overview() {
    return made_by([&](Database& database, const Config& config) {
      return overview_page(database, config, now());
    });
  }
  // As on a first visit, before the replay is ready.
  std::string page() {
    return made_by([&](Database& database, const Config& config) {
      return project_page(database, config, config.projects.front(), now(), std::nullopt, true);
    });
  }
  std::string thread() { return posts().front()["id"].text(); }
};

TEST_F(Pages, ListEveryFaultInItsPlaceAndKeepWhoAnswered) {
  add_faults(600);
  json({"done", "app"});
  pass(days{1});
  add_faults(60);
  json({"ack", "app", "--by", "<Ana>", "--note", "{{project}} & more"});
  for (int change = 0; change < 10; ++change) add_faults(1);
  import_rows(fmt::format("fault,F600,{0},{0},Fault 600\n", format_time(now())));
  const std::string html = page();
  std::size_t at = 0;
  for (const char* text :
       {"&lt;Ana&gt; is on it", "{{project}} &amp; more", "The call", "Fault 659", "✓", "Fault 600",
        "Came after", "Fault 669", "Backlog", "Show 511 to 600", "Fault 599", "Why this threshold",
        "<svg", "Past calls", "The details"})
    ASSERT_NE(at = html.find(text, at), std::string::npos) << text;
}

TEST_F(Pages, ShowOneThresholdForTheFinalCall) {
  configure(threshold_of_ten + std::string(", modules: 1"));
  import_rows(fmt::format("release,1,{}\n", format_time(now() + days{1})));
  add_faults(3);
  EXPECT_THAT(overview(), HasSubstr("Threshold</dt><dd>1<"));
  EXPECT_THAT(page(), AllOf(HasSubstr("The threshold is 1 because the last planned release"),
                            Not(HasSubstr("Calls go by"))));
  EXPECT_THAT(run({"status"}).said(), HasSubstr("1 of 1 3 1 0"));
}

TEST_F(Pages, SayWhenThereIsNothingToGoBy) {
  round();
  EXPECT_THAT(page(), AllOf(HasSubstr("It has no source"), Not(HasSubstr("likely")),
                            Not(HasSubstr("now good"))));
  configure(threshold_of_ten + std::string(", start: 2026-01-01"));
  import_rows("fault,1,2019-01-01\nfault,2,2021-01-01\n");
  round();
  EXPECT_THAT(page(),
              AllOf(HasSubstr("lies before the start on 2026-01-01, and ends on 2021-01-01"),
                    Not(HasSubstr("likely")), ContainsRegex(R"("dashed" d="M36.0 [0-9.]+H884)")));
  EXPECT_THAT(overview(), HasSubstr("Old data"));
}

TEST_F(Pages, DoNotCountASnoozedCallAsDueUntilItsSnoozeIsOver) {
  add_faults(10);
  json({"snooze", "app", "--for", "1d"});
  EXPECT_THAT(overview(),
              AllOf(HasSubstr("No call is waiting"), HasSubstr("Snoozed until 2026-03-03")));
  pass(days{2});
  EXPECT_THAT(overview(), HasSubstr("1 project is called to coordinate"));
  EXPECT_THAT(page(), Not(HasSubstr("is snoozed")));
}

TEST_F(Pages, TheAnswerPageHasTodaysAgesAndTakesADate) {
  add_faults(10);
  pass(days{6});
  std::optional<Instant> until;
  const auto answer = [&](const std::string& date) {
    return made_by([&](Database& database, const Config& config) {
      return answer_call(
          database, config, thread(), {{"answer", "snooze"}, {"by", "Ana"}, {"until", date}},
          [&](const std::string&, const Answer& given) {
            until = given.until;
            return LinkResult::taken;
          },
          now());
    });
  };
  for (const char* date : {"2026-03-01", "soon"}) {
    EXPECT_THAT(answer(date).html, AllOf(HasSubstr("a date in the future"),
                                         HasSubstr("open for 6 days"), HasSubstr("Why now")));
  }
  EXPECT_EQ(answer("2026-04-01").status, 303);
  EXPECT_EQ(until, parse_time("2026-04-01"));
}

TEST(TimeTicks, AreSeveralOnAPhoneWhateverTheSpan) {
  for (int span = 2; span < 30 * 365; span += 1 + span / 10) {
    const std::size_t ticks = time_ticks(1e9, 1e9 + span * 86400.0, 4, {}).size();
    EXPECT_TRUE(ticks >= 2 && ticks <= 8) << ticks << " ticks for " << span << " days";
  }
}

}  // namespace
}  // namespace regroup::pages_test
