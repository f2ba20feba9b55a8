#include "connectors/files/reports/report_file.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <string>

#include "connectors/base/errors.hpp"
#include "connectors/base/text_file.hpp"
#include "tests/support/source_driver.hpp"

namespace regroup::report_file_test {
namespace {

std::string seed(const std::string& name) {
  return read_text_file(REGROUP_SOURCE_DIR "/tests/fuzz/seeds/" + name, most_report_bytes);
}

class Reports : public testing::Test, public TempDir {
 protected:
  Words results(const std::string& xml) {
    constexpr std::array words{"skip", "pass", "FAIL"};
    Words lines;
    for (const ReportFile::Case& each : read_report(write("any", xml)).cases)
      lines.push_back(
          fmt::format("{} {}", words.at(static_cast<int>(each.result)), each.test.name));
    return lines;
  }
  // Writes a file that is newer than all before it, and polls.
  Words open_after(const std::string& name, const std::string& xml) {
    last_write_time(std::filesystem::path(write(name, xml)),
                    std::chrono::file_clock::from_sys(source.now += std::chrono::minutes{1}));
    EXPECT_EQ(source.poll(), "");
    return source.open_titles();
  }

  SourceDriver source{
      fmt::format("{{type: file, path: '{}', faults: {{builds_in_a_row: 1, one_fault_per: test}}}}",
                  path("**/*.trx"))};
};

TEST_F(Reports, ReadsNunit) {
  EXPECT_THAT(results(seed("nunit3.xml")),
              ElementsAre("FAIL Shop.Pay.Rounds(1.5) [net8.0]", "pass Shop.Pay.Rounds(2) [net8.0]",
                          "skip Shop.Pay.Waits [net8.0]", "pass Shop.Cart.Adds [net8.0]",
                          "FAIL The suite Shop.Cart [net8.0]"));
  EXPECT_THAT(results(seed("nunit2.xml")),
              ElementsAre("FAIL Shop.Pay.Rounds", "skip Shop.Pay.Old", "skip Shop.Pay.Waits",
                          "pass Shop.Pay.Adds"));
}

TEST_F(Reports, ReadsTrx) {
  EXPECT_THAT(results(seed("run.trx")),
              ElementsAre("FAIL Shop.Pay.Rounds [0]", "pass Shop.Pay.Rounds [1]",
                          "skip Shop.Pay.Waits [net48]"));
  EXPECT_THAT(results("<TestRun><ResultSummary outcome='Failed'><RunInfo outcome='Error'/>"
                      "</ResultSummary></TestRun>"),
              ElementsAre("FAIL The test run"));
}

TEST_F(Reports, ReadsXunitInUtf16Too) {
  std::string wide = "\xFF\xFE";
  for (const char letter : seed("xunit.xml")) wide += {letter, '\0'};
  EXPECT_THAT(
      results(wide),
      ElementsAre("FAIL Shop.Pay.Rounds(x: 1) [net6.0]", "skip Shop.Pay.waits a while [net6.0]",
                  "FAIL The suite Shop.Cart [net6.0]", "pass Shop.Pay.Rounds(x: 1) [net8.0]"));
}

TEST_F(Reports, TellsRetriesFromBrowsersAndNamesakes) {
  EXPECT_THAT(results(seed("browsers.xml")),
              ElementsAre("FAIL pay.rounds [firefox]", "pass pay.adds", "pass pay.rounds [webkit]",
                          "skip pay.waits", "FAIL The suite cart"));
  EXPECT_THAT(results("<testsuite><testcase name='a'/><testcase name='a'><failure/></testcase>"
                      "<testcase name='a'/></testsuite>"),
              ElementsAre("FAIL a"));
}

TEST_F(Reports, RefusesOtherXmlAndDeepNesting) {
  for (const char* xml : {"<Catch2TestRun><TestCase name='a'/></Catch2TestRun>", "<assembly/>"}) {
    EXPECT_THAT([&] { return results(xml); },
                testing::ThrowsMessage<InputError>(HasSubstr("begins no JUnit")));
  }
  std::string deep;
  for (int i = 0; i < 300; ++i) deep = fmt::format("<test-suite>{}</test-suite>", deep);
  EXPECT_THAT([&] { return results(deep); },
              testing::ThrowsMessage<InputError>(HasSubstr("nested over 200")));
}

TEST_F(Reports, NotesAnUnknownResult) {
  const ReportFile report =
      read_report(write("a", "<test-run><test-case name='a' result='Odd'/></test-run>"));
  EXPECT_EQ(report.count(TestReport::Result::skipped), 1);
  EXPECT_THAT(report.note, HasSubstr("\"Odd\" is not known"));
}

TEST_F(Reports, KeepsAFaultWhenABrowserIsAddedOrDropped) {
  const auto on = [](const char* browser, const char* failure) {
    return fmt::format(
        "<testsuite name='S' hostname='{}'><testcase name='a'>{}</testcase></testsuite>", browser,
        failure);
  };
  EXPECT_THAT(open_after("r.trx", on("firefox", "<failure/>")), ElementsAre("S.a fails"));
  EXPECT_THAT(open_after("r.trx", on("firefox", "<failure/>") + on("webkit", "")),
              ElementsAre("S.a fails"));
  EXPECT_THAT(open_after("r.trx", on("firefox", "")), IsEmpty());
  EXPECT_THAT(source.faults(), SizeIs(1));
}

TEST_F(Reports, EndsAnErrorOnASuiteWhenItRuns) {
  const auto running = [](const char* suite) {
    return fmt::format("<testsuite name='{}'><testcase classname='c' name='a'/></testsuite>",
                       suite);
  };
  EXPECT_THAT(open_after("r.trx", "<testsuite name='unit'><error/></testsuite>"), SizeIs(1));
  EXPECT_THAT(open_after("r.trx", running("other")), ElementsAre("The suite unit fails"));
  EXPECT_THAT(open_after("r.trx", running("unit")), IsEmpty());
}

TEST_F(Reports, FindsThemAtAnyDepth) {
  EXPECT_THAT(open_after("a.trx", seed("nunit2.xml")), SizeIs(1));
  EXPECT_THAT(open_after("x/[y]/z/b.trx", seed("run.trx")), SizeIs(2));
  std::filesystem::create_directory_symlink(path(""), path("x/loop"));
  EXPECT_THAT(open_after(".hidden/c.trx", seed("xunit.xml")), SizeIs(2));
}

TEST(ReportNotes, NameBadFilesWhichHideNoOthers) {
  Workspace work;
  work.configure(
      Workspace::threshold_of_ten +
      std::string(", sources: [{type: file, path: '*.xml', faults: {builds_in_a_row: 1}}]"));
  work.write("a.xml", std::string("<testsuite><testcase name='a'><failure>") + '\0' +
                          "</failure></testcase></testsuite>");
  const std::string cut = work.write("cut.xml", "<testsuite><testc");
  work.write("stray.xml", "<project/>");
  const auto all_three =
      AllOf(HasSubstr("a.xml:1: a NUL"), HasSubstr("cut.xml:1: this is not well"),
            HasSubstr("stray.xml:1: <project> begins no"));
  EXPECT_THAT(work.round().said(), all_three);
  EXPECT_THAT(work.round().said(), Not(HasSubstr("stray.xml")));
  EXPECT_THAT(work.run({"status", "app"}).said(), AllOf(all_three, Not(HasSubstr("is failing"))));
  EXPECT_THAT(work.run({"export", "app"}).out, HasSubstr("a fails"));
  std::filesystem::remove(cut);
  work.round();
  EXPECT_THAT(work.status()["sources"].items().at(0)["notes"].texts(), SizeIs(2));
}

}  // namespace
}  // namespace regroup::report_file_test
