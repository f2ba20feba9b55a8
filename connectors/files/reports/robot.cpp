// Robot Framework's output.xml.
#include <string>
#include <string_view>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/reports/report_format.hpp"

namespace regroup::reports {
namespace {

// Each test holds the names of all its suites, so a deep file could otherwise fill the memory.
constexpr std::size_t most_suite_length = 1000;

// Robot also fails the tests that it never started.
bool was_not_started(const pugi::xml_node& status) {
  const std::string_view message = trim(status.text().get());
  return message.starts_with("Parent suite setup failed") ||
         message.starts_with("Test execution stopped due to") ||
         message.find("exit-on-failure mode is in use") != std::string_view::npos;
}

ReportFile::Case read_test(const pugi::xml_node& test, const std::string& suite,
                           ReportFile& report) {
  using enum TestReport::Result;
  static const Outcomes outcomes{
      {"pass", passed}, {"fail", failed}, {"skip", skipped}, {"not run", skipped}};
  const pugi::xml_node status = child_named(test, "status");
  const std::string name = attribute(test, "name");
  const Result result = result_named(attribute(status, "status"), outcomes, report);
  // Before version 4, a test that was allowed to fail was "not critical".
  const bool may_fail = result == failed && attribute(status, "critical") == "no";
  return {{.name = suite + "." + name, .suite = suite, .own_name = name, .may_fail = may_fail},
          may_fail || was_not_started(status) ? skipped : result};
}

// Returns whether any test in the suite ran.
bool read_suite(const pugi::xml_node& suite, const std::string& prefix, ReportFile& report) {
  const std::string name = shorten(prefix + attribute(suite, "name"), most_suite_length);
  bool ran = false;
  bool broke = false;
  for (const pugi::xml_node& node : suite.children()) {
    const std::string element = element_name(node);
    if (element == "suite") {
      ran |= read_suite(node, name + ".", report);
    } else if (element == "test") {
      report.cases.push_back(read_test(node, name, report));
      ran |= report.cases.back().result != Result::skipped;
    } else if (element == "kw") {  // The suite's set-up or tear-down.
      broke |= attribute(child_named(node, "status"), "status") == "FAIL";
    }
  }
  if (broke)
    report.cases.push_back({whole_suite(name), Result::failed});
  else if (ran)
    report.sound_suites.push_back(whole_suite(name));
  return ran;
}

}  // namespace

bool is_robot(const pugi::xml_node& root) {
  // A robot's description in URDF has the same root.
  return element_name(root) == "robot" && !child_named(root, "suite").empty();
}

void read_robot(const pugi::xml_node& root, ReportFile& report) {
  read_suite(child_named(root, "suite"), "", report);
}

}  // namespace regroup::reports
