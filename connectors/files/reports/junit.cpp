// JUnit XML, which has no standard: every runner writes it a little differently.
#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "connectors/base/text.hpp"
#include "connectors/files/report_leg.hpp"
#include "connectors/files/reports/report_format.hpp"

namespace regroup::reports {
namespace {

bool holds_failure(const pugi::xml_node& node) {
  return !child_named(node, "failure").empty() || !child_named(node, "error").empty();
}

Result result_of(const pugi::xml_node& test) {
  static const std::vector<std::string> failures = split("fail failed error", ' ');
  static const std::vector<std::string> skips =
      split("disabled notrun skip skipped suppressed ignored pending untested", ' ');
  const auto says = [&](const std::vector<std::string>& words) {
    return is_one_of(attribute(test, "status"), words) ||
           is_one_of(attribute(test, "result"), words);
  };
  if (holds_failure(test)) return Result::failed;
  if (!child_named(test, "skipped").empty() || says(skips)) return Result::skipped;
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

// A runner stops retrying at the first pass. Any other order of results means that several tests
// share a name.
Result result_of_attempts(const std::vector<Result>& attempts) {
  const bool passed_at_last = attempts.back() == Result::passed &&
                              std::count(attempts.begin(), attempts.end(), Result::passed) == 1;
  return passed_at_last ? Result::passed : *std::max_element(attempts.begin(), attempts.end());
}

// Returns whether any test in the suite passed.
bool read_suite(const pugi::xml_node& suite, ReportFile& report) {
  const std::string suite_name = attribute(suite, "name");
  const Places places(suite);
  struct Attempts {
    std::size_t index = 0;
    std::vector<Result> results;
  };
  std::map<std::tuple<std::string, std::string, std::string>, Attempts> tests;
  bool any_passed = false;
  for (const pugi::xml_node& node : suite.children()) {
    if (!node.first_child().empty() || element_name(node) == "testsuite")
      any_passed |= read_suite(node, report);
    if (element_name(node) != "testcase") continue;
    const std::string own_class = attribute(node, "classname");
    const std::string& owner = own_class.empty() ? suite_name : own_class;
    const std::string own_name = attribute(node, "name");
    std::string name = owner.empty() || owner == own_name ? "" : owner + ".";
    name += own_name;
    Attempts& attempts = tests[{name, attribute(node, "file"), attribute(node, "line")}];
    if (attempts.results.empty()) {
      attempts.index = report.cases.size();
      report.cases.push_back({{name, own_class, own_name}, Result::skipped, places.of(own_class)});
    }
    attempts.results.push_back(result_of(node));
    any_passed |= attempts.results.back() == Result::passed;
  }
  for (const auto& [key, attempts] : tests)
    report.cases[attempts.index].result = result_of_attempts(attempts.results);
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
