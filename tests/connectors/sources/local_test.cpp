#include <fmt/format.h>

#include "connectors/base/errors.hpp"
#include "connectors/base/program.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/reports/report_file.hpp"
#include "tests/support/source_driver.hpp"

namespace regroup::local_test {
namespace {

class JunitSource : public testing::Test, public TempDir {
 protected:
  // Tests are letters: capitals fail.
  Words build(SourceDriver& source, const std::string& tests) {
    std::string xml = "<testsuite name='S'>";
    for (const char test : tests)
      xml += fmt::format("<testcase name='{}'>{}</testcase>", static_cast<char>(std::tolower(test)),
                         std::isupper(test) != 0 ? "<failure/>" : "");
    const std::string file = write("report.xml", xml + "</testsuite>");
    last_write_time(std::filesystem::path(file),
                    last_write_time(std::filesystem::path(file)) + std::chrono::minutes{++builds_});
    EXPECT_EQ(source.poll(), "");
    return source.open_titles();
  }
  [[nodiscard]] std::string settings(const std::string& faults) const {
    return fmt::format("{{type: file, path: '{}', faults: {}}}", path("*.xml"), faults);
  }

 private:
  int builds_ = 0;
};

TEST_F(JunitSource, GroupsTestsThatBreakTogetherAndIgnoresFlakes) {
  SourceDriver source(settings("true"));
  EXPECT_THAT(build(source, "abcD"), IsEmpty());
  EXPECT_THAT(build(source, "ABCd"), IsEmpty());
  source.poll();  // The same report is no second build.
  EXPECT_THAT(source.open_titles(), IsEmpty());
  EXPECT_THAT(build(source, "ABCd"), ElementsAre("S.a and 2 other tests fail"));
  EXPECT_THAT(build(source, "abCd"), SizeIs(1));
  EXPECT_THAT(build(source, ""), SizeIs(1));
  std::filesystem::remove(path("report.xml"));
  EXPECT_EQ(source.poll(), "");
  write("report.xml", "<testsuite><testcase name='a'");
  EXPECT_THAT(source.poll(), HasSubstr("report.xml:1: this is not well-formed"));
  EXPECT_THAT(source.open_titles(), SizeIs(1));
  EXPECT_THAT(build(source, "abd"), SizeIs(1));
  EXPECT_THAT(build(source, "abcd"), IsEmpty());
}

TEST_F(JunitSource, EndsAnImportErrorWhenItsModuleRuns) {
  SourceDriver source(settings("{builds_in_a_row: 1}"));
  write("1.xml", "<testsuite><testcase name='t.tax'><error/></testcase></testsuite>");
  source.poll();
  write("2.xml", "<testsuite><testcase classname='t.taxi' name='a'/></testsuite>");
  source.poll();
  EXPECT_THAT(source.open_titles(), ElementsAre("t.tax fails"));
  write("3.xml", "<testsuite><testcase classname='t.tax.Rates' name='a'/></testsuite>");
  source.poll();
  EXPECT_THAT(source.open_titles(), IsEmpty());
}

TEST_F(JunitSource, ReadsOnPastWhatAKilledRunLeft) {
  SourceDriver source(settings("{builds_in_a_row: 1}"));
  last_write_time(std::filesystem::path(write("cut.xml", "<testsuite><testc")),
                  std::chrono::file_clock::from_sys(source.now - std::chrono::hours{1}));
  EXPECT_THAT(build(source, "A"), SizeIs(1));
}

TEST_F(JunitSource, CanMakeOneFaultOfEachTestAtOnce) {
  SourceDriver source(settings("{one_fault_per: test, builds_in_a_row: 1}"));
  EXPECT_THAT(build(source, "ABc"), SizeIs(2));
}

TEST_F(JunitSource, RefusesDeepNesting) {
  std::string xml;
  for (int i = 0; i < 300; ++i) xml = fmt::format("<testsuite>{}</testsuite>", xml);
  EXPECT_THAT([&] { return read_report(write("deep.xml", xml)); },
              testing::ThrowsMessage<InputError>(HasSubstr("nested over 200")));
}

// The counts are those of junit/README.md.
TEST(Junit, ReadsRealReports) {
  REQUIRE_SHARED("junit");
  for (const auto& [name, total, failing, skipped] : {std::tuple{"surefire-flaky", 1, 0, 0},
                                                      {"pytest", 5, 1, 1},
                                                      {"tst-errors-disabled", 31, 20, 5},
                                                      {"jest", 6, 4, 1},
                                                      {"phpunit-nested", 12, 2, 0},
                                                      {"gtest", 31, 2, 0}}) {
    const ReportFile report = read_report(shared_path(fmt::format("junit/{}.xml", name)));
    EXPECT_EQ(
        std::tuple(static_cast<int>(report.cases.size()), report.count(TestReport::Result::failed),
                   report.count(TestReport::Result::skipped)),
        std::tuple(total, failing, skipped))
        << name;
  }
}

TEST(CsvSource, DropsARowOnlyOnceTheFileHasSettled) {
  Workspace work;
  work.configure(Workspace::threshold_of_ten +
                 std::string(", start: 2026-01-01, sources: [{type: file, path: h.csv}]"));
  EXPECT_THAT(work.round().err, HasSubstr("no file matches"));
  const auto faults_after = [&](const std::string& rows) {
    if (!rows.empty()) {
      const std::filesystem::path file = work.write("h.csv", "kind,id,at\n" + rows);
      last_write_time(file, std::chrono::file_clock::from_sys(work.now()));
    }
    work.round();
    return work.status()["faults"].integer();
  };
  EXPECT_EQ(faults_after("fault,1,2026-02-01\nfault,2,2026-02-01\n"), 2);
  EXPECT_EQ(faults_after("fault,1,2026-0"), 2);
  EXPECT_EQ(faults_after("fault,1,2026-02-01\n"), 2);
  EXPECT_EQ(faults_after(""), 1);
}

TEST(GitSource, CountsFirstParentCommitsAndTagsAndFollowsARewrite) {
  const TempDir clone;
  const auto git = [&](const std::string& line) {
    Words words =
        split("git -c user.name=Test -c user.email=test@example.org -c commit.gpgsign=false -C " +
                  clone.path("") + " " + line,
              ' ');
    ASSERT_EQ(run_program(words, Seconds{30}).status, 0) << line;
  };
  const auto commit = [&](const std::string& file) {
    clone.write(file, file);
    git("add .");
    git("commit -m " + file);
  };
  const auto source = [&](const std::string& releases) {
    return fmt::format("{{type: git, path: '{}', branch: main, releases: {}}}", clone.path(""),
                       releases);
  };
  git("init -b main");
  commit("src/a");
  git("tag v1");
  git("checkout -b side");
  commit("doc/b");
  commit("doc/c");
  git("checkout main");
  git("merge --no-ff -m merge side");
  git("tag -a -m note nightly");
  for (const auto& [releases, count] : {std::pair{"commits", 2},
                                        {"{paths: [src]}", 1},
                                        {"tags", 2},
                                        {"{from: tags, pattern: 'v*'}", 1}}) {
    SourceDriver driver(source(releases));
    EXPECT_EQ(driver.poll(), "");
    EXPECT_THAT(driver.releases(), SizeIs(count)) << releases;
  }
  SourceDriver driver(source("commits"));
  driver.poll();
  git("reset --hard v1");
  driver.poll();
  EXPECT_THAT(driver.releases(), SizeIs(1));
  commit("src/d");
  git("clone --depth=1 file://" + clone.path("") + " cut");
  EXPECT_THAT(
      SourceDriver(fmt::format("{{type: git, path: '{}', releases: commits}}", clone.path("cut")))
          .poll(),
      HasSubstr("is shallow"));
  git("branch -m main trunk");
  EXPECT_THAT(driver.poll(), HasSubstr("check path and branch"));
}

}  // namespace
}  // namespace regroup::local_test
