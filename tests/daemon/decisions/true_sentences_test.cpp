// Calls whose faults turn out to be other than they seemed, and answers that come early or late.
#include "daemon/decisions/answering.hpp"
#include "daemon/store/files.hpp"
#include "tests/support/two_trackers.hpp"

namespace regroup::true_sentences_test {
namespace {

using namespace std::chrono_literals;

class TrueSentences : public testing::Test, public TwoTrackers {
 protected:
  void open(FakeTracker& tracker, int count) {
    pass(2h);
    tracker.add(count, now());
    round();
  }
  void dismiss(FakeTracker& tracker, int count, bool as_duplicates = true) {
    pass(2h);
    close(tracker, count, as_duplicates);
    round();
  }
  [[nodiscard]] std::string last_text() const {
    const JsonView data = posts().back()["data"];
    return data["text"].text() + " " + data["reason"].text() + " " + data["detail"].text();
  }
};

TEST_F(TrueSentences, AFloodOfDuplicatesWithdrawsItsCallAndSweepsNothingAway) {
  open(slow, 9);
  open(quick, 100);
  dismiss(quick, 99);
  EXPECT_THAT(events(), ElementsAre("coordinate")) << "ten real faults are still open";
  dismiss(quick, 1);
  ASSERT_THAT(events(), ElementsAre("coordinate", "withdrawn"));
  EXPECT_THAT(last_text(),
              AllOf(HasSubstr("100 of 109 listed faults"), HasSubstr("no need to stop")));
  EXPECT_EQ(status()["faults"].integer(), 9);
}

TEST_F(TrueSentences, AThirdOfDuplicatesIsOrdinaryTriageAndNoProgress) {
  open(quick, 12);
  dismiss(quick, 4);
  dismiss(quick, 7, false);
  EXPECT_THAT(events(), ElementsAre("coordinate")) << "one of eight is more than a tenth";
  dismiss(quick, 1, false);
  EXPECT_THAT(events(), ElementsAre("coordinate", "clear"));
}

TEST_F(TrueSentences, AWithdrawalOverTheThresholdGivesNoComfort) {
  open(quick, 10);
  open(slow, 12);
  dismiss(quick, 10);
  ASSERT_THAT(events(), ElementsAre("coordinate", "withdrawn"));
  EXPECT_THAT(last_text(), AllOf(HasSubstr("enough for a new call"), Not(HasSubstr("no need"))));
}

TEST_F(TrueSentences, AWithdrawnCallIsNotSaidToHaveLapsed) {
  open(quick, 10);
  pass(30 * 24h);
  dismiss(slow, 0);
  pass(8 * 24h);
  open(slow, 10);
  EXPECT_THAT(last_text(), HasSubstr("The last call lapsed"));
  dismiss(slow, 10);
  open(slow, 10);
  ASSERT_THAT(events(),
              ElementsAre("coordinate", "clear", "coordinate", "withdrawn", "coordinate"));
  EXPECT_THAT(last_text(), Not(HasSubstr("lapsed")));
}

TEST_F(TrueSentences, DoneClaimsNoMoreThanWasPolled) {
  open(quick, 10);
  json({"done", "app"});
  EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("(done)."));
  json({"done", "app", "--undo"});
  dismiss(quick, 3, false);
  json({"done", "app"});
  EXPECT_THAT(run({"status", "app"}).said(), HasSubstr("(done), with at least 3 of 10"));
}

TEST_F(TrueSentences, DoneCannotBeUndoneOnceAnotherCallIsOpen) {
  open(quick, 10);
  json({"done", "app"});
  open(quick, 10);
  EXPECT_THAT(run({"done", "app", "--undo"}).said(), HasSubstr("called to coordinate again"));
  EXPECT_EQ(status()["faults"].integer(), 10);
}

TEST_F(TrueSentences, ADoneThatIsReadLateLeavesNewerFaultsCounted) {
  open(quick, 10);
  const Instant reacted = now() + 1min;
  open(slow, 4);
  const Config config = load_config(path("regroup.yaml"), {});
  Database database = open_for_writing(config.database);
  const Answered answered =
      give_answer(database, config, config.projects[0],
                  {.kind = AnswerKind::done, .at = now(), .who = "ann", .given_after = reacted});
  EXPECT_EQ(answered.after.advice.faults(), 4);
  EXPECT_EQ(status()["backlog"].integer(), 10);
}

TEST_F(TrueSentences, AReleaseThatIsRecordedLateMeetsOnlyTheFaultsBeforeIt) {
  configure(std::string(threshold_of_ten) + ", decide: at_release");
  const Instant released = now() + 1h;
  add_faults(2);
  pass(2h);
  add_faults(20);
  import_rows("release,R1," + format_time(released) + ",,\n");
  round();
  EXPECT_THAT(events(), IsEmpty());
  import_rows("release,R2," + format_time(now()) + ",,\n");
  round();
  EXPECT_THAT(events(), ElementsAre("coordinate"));
}

}  // namespace
}  // namespace regroup::true_sentences_test
