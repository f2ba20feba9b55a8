// A call that a team can act on, and a backlog that hides nothing.
#include "tests/support/two_trackers.hpp"

namespace regroup::work_list_test {
namespace {

using namespace std::chrono_literals;

class WorkLists : public testing::Test, public TwoTrackers {
 protected:
  // A call for twenty faults. The newest is a P0, and the oldest is Ann's.
  WorkLists() {
    quick.add(20, now());
    quick.items.back().label = "priority/P0";
    quick.items.front().assignee = "=Ann";
    round();
  }
  void fix(int count) {
    pass(1h);
    close(quick, count);
    round();
  }
  [[nodiscard]] JsonView last() const { return posts().back()["data"]; }
  Words places(const Words& arguments) { return json(arguments).texts("place"); }
};

TEST_F(WorkLists, ACallSaysWhatToDoHowLongAndWhyWithTheUrgentFaultFirst) {
  EXPECT_EQ(last()["action"].text(),
            "Pause feature work and fix these 20 faults: about 1½ days for the 10 of you.");
  EXPECT_EQ(last()["effort_days"].number(), (40 + 4 * 20) / 10.0 / 8);
  EXPECT_THAT(last()["reason"].text(),
              AllOf(HasSubstr("about 20 person-hours a week"), HasSubstr("costs 40, once")));
  const std::vector<JsonView> items = last()["items"].items();
  ASSERT_THAT(items, SizeIs(20));
  EXPECT_EQ(items[0]["label"].text(), "#20");
  EXPECT_TRUE(items[0]["urgent"].is_true());
  EXPECT_EQ(items[1]["assignee"].text(), "=Ann");
}

TEST_F(WorkLists, FaultsListsTheClosedOnesOfTheListAndNewerOnesUnderTheirExportedIds) {
  EXPECT_THAT(run({"faults", "app", "--csv"}).out, HasSubstr(",'=Ann,,false,listed"));
  fix(17);
  slow.add(1, now());
  round();
  const JsonView faults = json({"faults", "app"});
  ASSERT_THAT(faults.items(), SizeIs(21));
  EXPECT_EQ(faults.items()[3]["id"].text(), "slow:1");
  EXPECT_EQ(faults.items()[3]["place"].text(), "counted");
  EXPECT_TRUE(faults.items()[4]["closed_at"].present());
  EXPECT_THAT(run({"export", "app"}).out, HasSubstr("fault,slow:1,"));
}

TEST_F(WorkLists, AnUrgentFaultThatIsLeftIsNamedEverywhereAndIsNoAllClear) {
  fix(19);
  EXPECT_EQ(last()["outcome"].text(), "fixed");
  EXPECT_THAT(last()["items"].texts("title"), ElementsAre("Item 20"));
  EXPECT_THAT(last()["text"].text() + last()["reason"].text(),
              AllOf(Not(HasSubstr("All clear")), Not(HasSubstr("Back to building"))));
  EXPECT_EQ(status()["urgent_faults"].integer(), 1);
  EXPECT_THAT(run({"status", "app"}).said(),
              AllOf(HasSubstr("in the backlog: #20 Item 20"), Not(HasSubstr("0 open faults")),
                    Not(HasSubstr("all clear"))));
  EXPECT_THAT(places({"faults", "app"}), IsEmpty());
  EXPECT_THAT(places({"faults", "app", "--backlog"}), ElementsAre("backlog"));
}

TEST_F(WorkLists, TheNextCallNamesUrgentFaultsAndThenWhatTheLastOneLeft) {
  fix(18);
  pass(1h);
  slow.add(10, now());
  round();
  EXPECT_THAT(last()["earlier"].texts("label"), ElementsAre("#20", "#19"));
  json({"done", "app"});
  pass(1h);
  slow.add(10, now());
  round();
  EXPECT_THAT(last()["earlier"].texts("label"), ElementsAre("#20", "#1", "#2"));
  EXPECT_EQ(last()["listed"].integer(), 10);
}

TEST_F(WorkLists, HistoryHasOneLineForEachCall) {
  json({"ack", "app", "--by", "Ann"});
  fix(20);
  pass(1h);
  slow.add(10, now());
  round();
  EXPECT_THAT(split(run({"history", "app", "--calls"}).out, '\n'),
              ElementsAre(HasSubstr("Outcome"), AllOf(HasSubstr("Ann (ack)"), HasSubstr("fixed")),
                          AllOf(HasSubstr("nobody"), HasSubstr("open"))));
  EXPECT_THAT(json({"history", "app", "--calls", "--limit", "1"}).texts("listed"),
              ElementsAre("10"));
}

}  // namespace
}  // namespace regroup::work_list_test
