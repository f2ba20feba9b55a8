#include "connectors/test_report.hpp"

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

// The failure ledger is stored as JSON, and a name must survive the round trip unchanged.
std::string storable(const std::string& text) { return shorten(one_line(text), 1000); }

// The names under which runners report that a suite could not be loaded or set up.
std::optional<std::string> suite_that_broke(const TestReport::Test& test) {
  const auto mentions = [&](std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
      return test.own_name.find(word) != std::string::npos;
    });
  };
  if (mentions({"Test suite failed to run", "\"before all\" hook", "\"before each\" hook",
                "\"after all\" hook", "\"after each\" hook"}))
    return "";
  static const std::set<std::string> whole_suite{
      "",           "initializationError", "executionError", "classMethod",
      "setUpClass", "setUpModule",         "tearDownClass",  "TestMain"};
  if (whole_suite.contains(test.own_name) || mentions({"[build failed]", "[setup failed]"}))
    return test.suite;
  return std::nullopt;
}

}  // namespace

void TestReport::add(const std::string& leg, const Test& test, Result result) {
  const std::optional<std::string> broken =
      result == Result::failed ? suite_that_broke(test) : std::nullopt;
  // pytest and unittest name a module that they cannot import as if it were a test.
  const bool may_be_module = test.suite.empty() || test.own_name.find('.') != std::string::npos;
  const std::string name = storable(test.name);
  Case& known = cases[name][storable(leg)];
  if (result >= known.result) {
    known = {result, storable(test.suite),
             storable(broken.value_or(may_be_module ? test.own_name : test.name))};
  }
  Leg& place = legs[storable(leg)];
  if (result != Result::skipped && !broken) place.suites.insert(storable(test.suite));
  if (!test.former_name.empty()) former_names[name] = storable(test.former_name);
}

void TestReport::add_leg(const std::string& leg, const std::string& former) {
  legs[storable(leg)].former_names.insert(storable(former));
}

}  // namespace regroup
