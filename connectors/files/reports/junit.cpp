// JUnit XML, which has no standard: every runner writes it a little differently.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/report_leg.hpp"
#include "connectors/files/reports/report_format.hpp"

namespace regroup::reports {
namespace {

bool holds_failure(const pugi::xml_node& node) {
  return !child_named(node, "failure").empty() || !child_named(node, "error").empty();
}

// The marks of Catch2, Node's runner, pytest and unittest.
bool may_fail(const pugi::xml_node& test) {
  static const std::vector<std::string> types = split("todo pytest.xfail xfail", ' ');
  const pugi::xml_node skip = child_named(test, "skipped");
  return attribute(skip, "message").ends_with("!mayfail") ||
         (is_one_of(attribute(skip, "type"), types) && child_named(test, "error").empty());
}

// CTest fails the run for these, but writes them as skips.
bool could_not_start(const pugi::xml_node& test) {
  static const std::vector<std::string> causes =
      split("Unable to find executable*|Required Files Missing*|Failed to *", '|');
  return attribute(test, "status") == "notrun" &&
         matches_any(attribute(child_named(test, "skipped"), "message"), causes);
}

Result result_of(const pugi::xml_node& test) {
  static const std::vector<std::string> failures = split("fail failed error", ' ');
  static const std::vector<std::string> skips =
      split("disabled notrun skip skipped suppressed ignored pending untested", ' ');
  const auto says = [&](const std::vector<std::string>& words) {
    return is_one_of(attribute(test, "status"), words) ||
           is_one_of(attribute(test, "result"), words) ||
           is_one_of(attribute(child_named(test, "status"), "result"), words);
  };
  if (may_fail(test)) return Result::skipped;
  if (holds_failure(test) || could_not_start(test)) return Result::failed;
  if (!child_named(test, "skipped").empty() || test.attribute("skipped").as_bool() || says(skips))
    return Result::skipped;
  return says(failures) ? Result::failed : Result::passed;
}

bool names_browser(const std::string& host) {
  static const std::vector<std::string> browsers =
      split("*chrom* *firefox* *webkit* *safari* *edge", ' ');
  return matches_any(host, browsers);
}

// Playwright gives its project as the host; other runners name the suite after the browser.
class Places {
 public:
  explicit Places(const pugi::xml_node& suite)
      : name_(attribute(suite, "name")),
        by_name_(without_build_ids(name_)),
        by_host_(without_build_ids(attribute(suite, "hostname"))),
        host_is_browser_(names_browser(by_host_)) {}

  [[nodiscard]] const std::string& of(const std::string& own_class) const {
    return host_is_browser_ || name_ == own_class ? by_host_ : by_name_;
  }

 private:
  std::string name_;
  std::string by_name_;
  std::string by_host_;
  bool host_is_browser_;
};

// The results that a suite lists under one name.
struct Attempts {
  std::size_t index = 0;  // Among the report's cases.
  std::vector<Result> results;
};
using AttemptsByTest = std::map<std::tuple<std::string, std::string, std::string>, Attempts>;

// A runner stops retrying at the first pass. Any other order of results means that several tests
// share a name.
bool may_be_retried(const std::vector<Result>& results) {
  return results.back() == Result::passed &&
         std::count(results.begin(), results.end(), Result::passed) == 1 &&
         std::count(results.begin(), results.end(), Result::failed) > 0;
}

// Jest, Vitest and Node's runner list a test once, however often they tried it.
bool lists_no_attempts(const pugi::xml_node& suite, const TestReport::Test& test) {
  const std::string run = attribute(suite.parent(), "name");
  return run == "jest tests" || run == "vitest tests" || test.suite == "test" ||
         test.suite == test.own_name;
}

// Totals that count every listed result settle nothing, since Gradle counts each attempt.
bool totals_leave_out_attempts(const pugi::xml_node& suite, const AttemptsByTest& tests) {
  long long listed = 0;
  long long failed = 0;
  for (const auto& [key, attempts] : tests) {
    listed += std::ssize(attempts.results);
    failed += std::count(attempts.results.begin(), attempts.results.end(), Result::failed);
  }
  return suite.attribute("tests").as_llong(listed) < listed ||
         suite.attribute("failures").as_llong(failed) <
             failed - suite.attribute("errors").as_uint();
}

void settle_attempts(const pugi::xml_node& suite, const AttemptsByTest& tests, ReportFile& report) {
  const bool surely_retries = totals_leave_out_attempts(suite, tests);
  for (const auto& [key, attempts] : tests) {
    ReportFile::Case& each = report.cases[attempts.index];
    each.result = *std::max_element(attempts.results.begin(), attempts.results.end());
    if (!may_be_retried(attempts.results) ||
        (!surely_retries && lists_no_attempts(suite, each.test)))
      continue;
    each.result = Result::passed;
    if (surely_retries) continue;
    report.note = fmt::format(
        "\"{}\" failed and then passed, which was taken as a retry; if these are several tests, "
        "give each a name of its own",
        shorten(each.test.name, 200));
  }
}

// Returns whether any test in the suite passed.
bool read_suite(const pugi::xml_node& suite, ReportFile& report) {
  const std::string suite_name = attribute(suite, "name");
  const Places places(suite);
  AttemptsByTest tests;
  bool any_passed = false;
  for (const pugi::xml_node& node : suite.children()) {
    if (!node.first_child().empty() || element_name(node) == "testsuite")
      any_passed |= read_suite(node, report);
    if (element_name(node) != "testcase") continue;
    const std::string own_class = attribute(node, "classname");
    const std::string& owner = own_class.empty() ? suite_name : own_class;
    // GLib's gtester names a test by its path.
    const std::string own_name = attribute(node, node.attribute("name").empty() ? "path" : "name");
    if (own_name.empty() && own_class.empty() && holds_failure(node))
      report.note = "failing tests without a name count as one; have the runner name them";
    std::string name = owner.empty() || owner == own_name ? "" : owner + ".";
    name += own_name;
    Attempts& attempts = tests[{name, attribute(node, "file"), attribute(node, "line")}];
    if (attempts.results.empty()) {
      attempts.index = report.cases.size();
      report.cases.push_back({{name, own_class, own_name}, Result::skipped, places.of(own_class)});
    }
    attempts.results.push_back(result_of(node));
    report.cases[attempts.index].test.may_fail |= may_fail(node);
    any_passed |= attempts.results.back() == Result::passed;
  }
  settle_attempts(suite, tests, report);
  if (!element_name(suite).starts_with("testsuite")) return any_passed;
  if (holds_failure(suite))
    report.cases.push_back({whole_suite(suite_name), Result::failed});
  else if (any_passed && !suite_name.empty())
    report.sound_suites.push_back(whole_suite(suite_name));
  return any_passed;
}

}  // namespace

bool is_junit(const pugi::xml_node& root) {
  // Catch2, doctest and Boost.Test also have a `TestCase` in their own formats, which are not
  // JUnit.
  return element_name(root).starts_with("testsuite") ||
         !root.find_node([](const pugi::xml_node& node) {
                const std::string_view name = node.name();
                return name == "testcase" || name.ends_with(":testcase");
              })
              .empty();
}

void read_junit(const pugi::xml_node& root, ReportFile& report) { read_suite(root, report); }

}  // namespace regroup::reports
