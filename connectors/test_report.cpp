#include "connectors/test_report.hpp"

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/test_name.hpp"

namespace regroup {
namespace {

// The failure ledger is stored as JSON, and a name must survive the round trip unchanged.
std::string storable(const std::string& text) { return shorten(one_line(text), 1000); }

bool mentions(const std::string& text, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view word) { return text.find(word) != std::string::npos; });
}

// The names under which runners report that a suite could not be loaded or set up.
std::optional<std::string> suite_that_broke(const TestReport::Test& test) {
  if (stands_for_leg(test.own_name, test.suite)) return "";
  static const std::vector<std::string> whole_suite = split(
      "initializationError executionError classMethod TestMain setUp tearDown setUpClass "
      "tearDownClass setUpModule tearDownModule beforeClass afterClass beforeMethod afterMethod "
      "beforeAll afterAll",
      ' ');
  if (test.own_name.empty() || is_one_of(test.own_name, whole_suite) ||
      mentions(test.own_name, {"[build failed]", "[setup failed]", "sbt.testing.SuiteSelector"}))
    return test.suite;
  return std::nullopt;
}

// Other runners have slashes in names too, but only Go fails a parent for its subtest.
bool is_go_test(const std::string& name) {
  return (name.starts_with("Test") || name.starts_with("Fuzz") || name.starts_with("Benchmark")) &&
         name.find(' ') == std::string::npos;
}

void add_groups(const TestReport::Test& test, bool failed, TestReport::Leg& leg) {
  constexpr int most_levels = 12;
  const std::string& own = test.own_name;
  const std::size_t start = test.name.rfind(own);
  if (start == std::string::npos) return;
  for (const std::string_view separator : {" > ", "/"}) {
    std::size_t end = own.find(separator, 1);
    for (int level = 0; level < most_levels && end != std::string::npos; ++level) {
      const std::string group =
          lasting_test_name(std::string(test.name).erase(start + end, own.size() - end));
      leg.groups.insert(group);
      if (failed && (separator != "/" || is_go_test(own))) leg.parents.insert(group);
      end = own.find(separator, end + 1);
    }
  }
}

}  // namespace

bool stands_for_leg(const std::string& name, const std::string& suite) {
  // Node's runner gives every test the class "test", and names a file that fails by its path.
  static const std::vector<std::string> scripts = split("*.js *.?js *.ts *.?ts", ' ');
  return (suite == "test" && matches_any(name, scripts)) ||
         mentions(suite + " " + name,
                  {"Test suite failed to run", "\"before all\" hook", "\"before each\" hook",
                   "\"after all\" hook", "\"after each\" hook", "_NOT_BUILT",
                   "An uncaught error was detected outside of a test"});
}

void TestReport::add(const std::string& leg, const Test& test, Result result) {
  const std::optional<std::string> broken =
      result == Result::failed ? suite_that_broke(test) : std::nullopt;
  // pytest, unittest and Vitest name a module that they cannot import as if it were a test.
  const bool may_be_module = test.suite.empty() || test.own_name == test.suite ||
                             test.own_name.find('.') != std::string::npos;
  const std::string name = lasting_test_name(test.name);
  const std::string suite = lasting_test_name(test.suite);
  Case& known = cases[name][storable(leg)];
  if (result >= known.result) {
    known = {result, suite,
             lasting_test_name(broken.value_or(may_be_module ? test.own_name : test.name)),
             test.may_fail && result == Result::skipped};
  }
  Leg& place = legs[storable(leg)];
  if (result != Result::skipped && !broken) {
    place.suites.insert(suite);
    add_groups(test, result == Result::failed, place);
  }
  if (!test.former_name.empty()) former_names[name] = lasting_test_name(test.former_name);
}

void TestReport::add_leg(const std::string& leg, const std::string& former) {
  legs[storable(leg)].former_names.insert(storable(former));
}

}  // namespace regroup
