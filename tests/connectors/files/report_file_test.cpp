#include "connectors/files/reports/report_file.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <string>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/text_file.hpp"
#include "connectors/files/report_leg.hpp"
#include "connectors/test_name.hpp"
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

TEST_F(Reports, ReadsTestngAndRobot) {
  EXPECT_THAT(
      results(seed("testng.xml")),
      ElementsAre("FAIL shop.Pay.rounds(1.5)", "pass shop.Pay.rounds(2)", "pass shop.Pay.refunds",
                  "skip shop.Cart.adds", "FAIL The suite shop.Cart"));
  EXPECT_THAT(results(seed("robot.xml")),
              ElementsAre("FAIL Shop.Pay.Rounds", "pass Shop.Pay.Rejects", "skip Shop.Cart.Adds",
                          "FAIL The suite Shop.Cart"));
}

TEST_F(Reports, TellsExpectedFailuresAndUnbuiltProgramsFromSkips) {
  EXPECT_THAT(
      results(seed("runners.xml")),
      ElementsAre("skip shop.known", "skip shop.later", "FAIL shop.torn", "FAIL shop.unbuilt",
                  "skip shop.gpu", "FAIL shop./pay/rounds", testing::StartsWith("pass")));
}

TEST_F(Reports, DismissesAFaultWhoseTestIsNowExpectedToFail) {
  const auto marked = [](const char* mark) {
    return fmt::format("<testsuite><testcase name='a'>{}<failure/></testcase></testsuite>", mark);
  };
  EXPECT_THAT(open_after("r.trx", marked("")), SizeIs(1));
  EXPECT_THAT(open_after("r.trx", marked("<skipped type='todo'/>")), IsEmpty());
}

TEST_F(Reports, TakesNamesakesForARetryOnlyByTheTotalsOrWithANote) {
  struct Case {
    const char* run;
    const char* totals;
    int failed;
    bool noted;
  };
  for (const Case& each : {Case{"jest tests", "tests='2' failures='1'", 1, false},
                           {"", "tests='2' failures='0'", 0, false},
                           {"", "tests='1'", 0, false},
                           {"", "tests='2' failures='1'", 0, true},
                           {"", "", 0, true}}) {
    const std::string xml = fmt::format(
        "<testsuites name='{}'><testsuite {}><testcase name='a'><failure/></testcase>"
        "<testcase name='a'/></testsuite></testsuites>",
        each.run, each.totals);
    const ReportFile report = read_report(write("any", xml));
    EXPECT_EQ(report.count(TestReport::Result::failed), each.failed) << xml;
    EXPECT_EQ(report.note.find("\"a\" failed and then passed") != std::string::npos, each.noted)
        << xml;
  }
}

TEST_F(Reports, CountsOnlyTheLastAttemptOfTestingPlatform) {
  EXPECT_THAT(open_after("Retries/abcde/1/r.trx", seed("run.trx")), IsEmpty());
  EXPECT_THAT(open_after("r.trx", seed("run.trx")), SizeIs(1));
}

TEST_F(Reports, NamesAFormatThatItDoesNotRead) {
  for (const auto& [text, words] : {std::pair{"{\"Action\":\"run\"}\n", "is JSON"},
                                    {"TAP version 13\nnot ok 1 a < b\n", "in TAP"},
                                    {"<!DOCTYPE html><html><br></html>", "web page"},
                                    {"=== RUN TestPay\n", "plain text"},
                                    {"\x1F\x8B\x08", "gzip archive; unpack"},
                                    {"%PDF-1.7", "PDF document; have the runner write JUnit"},
                                    {"<Site/>", "--output-junit"},
                                    {"", "still being written"}}) {
    const std::string content = text;
    EXPECT_THAT([&] { return results(content); },
                testing::ThrowsMessage<InputError>(HasSubstr(words)));
  }
}

TEST(LastingNames, DropAddressesAndKeepConstants) {
  for (const auto& [name, lasting] :
       {std::pair{"[1] Order@6e576b5a, [I@1b2c6ec", "[1] Order@#, [I@#"},
        {"Pay$$Lambda$41/0x0000000800c0a000@4f3f5b24", "Pay$$Lambda#@#"},
        {"pay[<Order object at 0x7f3a10>]", "pay[<Order object at #>]"},
        {"TestPay/0xc000012345", "TestPay/#"},
        {"Pay/8-byte object <10-A2 00-00>", "Pay/8-byte object <#>"},
        {"id 123e4567-e89b-12d3-a456-426614174000", "id #"}}) {
    EXPECT_EQ(lasting_test_name(name), lasting);
    EXPECT_EQ(lasting_test_name(lasting), lasting);
  }
  for (const char* name : {"ann@facade.org", "0xDEADBEEF", "0xFFFFFFFFFFFFFFFF", "icon@2x"})
    EXPECT_EQ(lasting_test_name(name), name);
}

TEST(LastingNames, DropMonthsAndRandomFoldersAndKeepPlatforms) {
  const auto leg = [](const char* path) { return without_passing_words(without_build_ids(path)); };
  for (const auto& [first, second] : {std::pair{"30-Sep-2026/r.xml", "01-Oct-2026/r.xml"},
                                      {"r-30Nov2026.xml", "r-01Dec2026.xml"},
                                      {"Wed Sep 30/r.xml", "Thu Oct 1/r.xml"},
                                      {"tmp.Xkqfpa/r.xml", "tmpab_x9kq/r.xml"},
                                      {"run-kTq7w/r.xml", "run-z8k3mq/r.xml"},
                                      {"a/Retries/plain/2/r.trx", "a/r.trx"}})
    EXPECT_EQ(leg(first), leg(second));
  for (const char* path : {"macOS/py311/r.xml", "win32x64/iPadPro/r.xml", "market/tmp/r.xml"})
    EXPECT_EQ(leg(path), path);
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
