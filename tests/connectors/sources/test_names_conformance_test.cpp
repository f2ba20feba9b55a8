// What every source of test results must make of the names that runners give.
#include <fmt/format.h>

#include <cctype>
#include <filesystem>
#include <map>
#include <string>

#include "connectors/base/text.hpp"
#include "connectors/sources/builds/failure_ledger.hpp"
#include "tests/support/fake_ci.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::test_names_conformance_test {
namespace {

using namespace std::chrono_literals;

class NameConformance : public testing::TestWithParam<std::string>, public Workspace {
 protected:
  NameConformance() {
    network.handler = [this](const HttpRequest& request) {
      HttpResponse response = ci_.answer(request);
      response.body = with_names(response.body);
      return response;
    };
    configure(fmt::format("{}, start: 2026-03-01, sources: [{}]", threshold_of_ten,
                          ci_.settings("faults: {from: tests, one_fault_per: test}")));
  }

  // One build and a poll. Tests are letters, and capitals fail. Returns the open faults.
  long long build(const std::string& tests) {
    pass(1h);
    const int number = static_cast<int>(ci_.runs.size()) + 1;
    ci_.runs.push_back({number, 1, std::to_string(number), now(), {{"unit", tests}}});
    std::string xml;
    for (const char test : tests)
      xml += fmt::format(R"(<testcase classname="S" name="{:c}">{}</testcase>)", std::tolower(test),
                         std::isupper(test) != 0 ? "<failure/>" : "");
    last_write_time(
        std::filesystem::path(write("unit.xml", "<testsuite>" + with_names(xml) + "</testsuite>")),
        std::chrono::file_clock::from_sys(now()));
    EXPECT_EQ(round().status, 0);
    const JsonView standing = status();
    return standing["faults"].integer().value_or(-99) + standing["backlog"].integer().value_or(-99);
  }

  std::map<std::string, std::string> names;  // What each letter, and the suite "S", is called.

 private:
  [[nodiscard]] std::string with_names(std::string text) const {
    for (const auto& [letter, name] : names)
      text = replace_all(text, fmt::format("\"{}\"", letter), fmt::format("\"{}\"", name));
    return text;
  }

  FakeCi ci_{GetParam()};
};

TEST_P(NameConformance, KnowsATestWhateverAddressItsNameHolds) {
  names = {{"a", "pays Order@6e576b5a"}};
  EXPECT_EQ(build("Ab"), 0);
  names = {{"a", "pays Order@1b2c6ec2"}};
  EXPECT_EQ(build("Ab"), 1);
  names = {{"a", "pays Order@4f3f5b24"}};
  EXPECT_EQ(build("ab"), 0);
}

TEST_P(NameConformance, CountsAFailingSubtestWithoutItsParents) {
  names = {{"a", "TestPay"}, {"b", "TestPay/card"}, {"c", "TestPay/card/expired"}};
  build("ABC");
  EXPECT_EQ(build("ABC"), 1);
  EXPECT_EQ(build("Abc"), 0);
  EXPECT_EQ(build("Abc"), 1);
}

TEST_P(NameConformance, TakesNoOtherSlashForASubtest) {
  names = {{"a", "GET /users"}, {"b", "GET /users/me"}};
  build("AB");
  EXPECT_EQ(build("AB"), 2);
}

TEST_P(NameConformance, EndsAnErrorOfSetUpWhenItsOwnTestsRun) {
  names = {{"a", "pay"}, {"b", "pay > rounds"}, {"c", "cart > adds"}};
  build("Ac");
  EXPECT_EQ(build("Ac"), 1);
  EXPECT_EQ(build("c"), 1);
  EXPECT_EQ(build("bc"), 0);
}

TEST_P(NameConformance, EndsAnErrorOfLoadingWhenTestsRunWithoutIt) {
  for (const auto& [suite, name] : {std::pair{"Test suite failed to run", "pay.test.js"},
                                    {"test", "/src/pay.test.mjs"},
                                    {"pay_NOT_BUILT", "pay_NOT_BUILT"}}) {
    names = {{"S", suite}, {"a", name}};
    build("A");
    EXPECT_EQ(build("A"), 1) << name;
    names = {};
    EXPECT_EQ(build("b"), 0) << name;
  }
}

INSTANTIATE_TEST_SUITE_P(Sources, NameConformance,
                         testing::Values("gitlab", "jenkins", "azure_devops", "file"),
                         [](const auto& test) { return test.param; });

TEST(OlderLedger, KeepsOneFaultForEachTestThatFails) {
  JobLedger ledger;
  for (const std::string name : {"pays@6e576b5a", "pays@1b2c6ec2", "TestPay", "TestPay/card"}) {
    ledger.tests[name] = {name, {{"unit", {.builds = 2, .suite = "S", .stands_for = name}}}};
    ledger.breakages[name] = {.at = Instant{} + 1h * std::ssize(ledger.tests), .title = name};
  }
  TestReport report;
  for (const char* name : {"pays@4f3f5b24", "TestPay", "TestPay/card"})
    report.add("unit", {name, "S", name}, TestReport::Result::failed);
  Page page;
  ledger.enter_report({}, {.id = "3", .order = 3}, report, page);
  EXPECT_THAT(ledger.breakages,
              ElementsAre(testing::Key("TestPay/card"), testing::Key("pays@6e576b5a")));
  EXPECT_THAT(page.events, IsEmpty());
}

}  // namespace
}  // namespace regroup::test_names_conformance_test
