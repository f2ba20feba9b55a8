// NUnit 2 and 3, which Pester and Unity write too.
#include <algorithm>
#include <cstddef>
#include <string>

#include "connectors/base/text.hpp"
#include "connectors/files/reports/report_format.hpp"

namespace regroup::reports {
namespace {

const Outcomes& outcomes() {
  using enum TestReport::Result;
  static const Outcomes words{
      {"passed", passed},        {"success", passed},   {"warning", passed},
      {"failed", failed},        {"failure", failed},   {"error", failed},
      {"notrunnable", failed},   {"skipped", skipped},  {"ignored", skipped},
      {"inconclusive", skipped}, {"cancelled", skipped}};
  return words;
}

Result result_of(const pugi::xml_node& test, ReportFile& report) {
  const std::string word = attribute(test, "result");
  // NUnit before 2.5 wrote only the flags `executed` and `success`.
  if (word.empty() && lowercase(attribute(test, "executed")) == "false") return Result::skipped;
  if (word.empty() && !test.attribute("success").empty())
    return test.attribute("success").as_bool() ? Result::passed : Result::failed;
  return result_named(word, outcomes(), report);
}

// NUnit 3 names the full path in `fullname`, and NUnit 2 in `name`.
std::string full_name(const pugi::xml_node& node) {
  const std::string name = attribute(node, "fullname");
  return name.empty() ? attribute(node, "name") : name;
}

// The part of `name` before the method. Dots in the method's arguments are ignored.
std::string type_in(const std::string& name) {
  const std::size_t dot = name.rfind('.', name.find('('));
  return dot == std::string::npos ? "" : name.substr(0, dot);
}

// A suite also fails when its children or its parent fail. That is not a separate fault.
bool has_own_error(const pugi::xml_node& suite, Result worst_within) {
  const auto outcome = outcomes().find(lowercase(attribute(suite, "result")));
  const bool failed = outcome == outcomes().end() ? !child_named(suite, "failure").empty()
                                                  : outcome->second == Result::failed;
  const std::string site = attribute(suite, "site");
  return failed && (site == "TearDown" || (site != "Parent" && worst_within != Result::failed));
}

// Returns the worst result under `node`.
Result read_node(const pugi::xml_node& node, const Assembly& outer, ReportFile& report) {
  const std::string element = element_name(node);
  const std::string name = full_name(node);
  if (element == "test-case") {
    const Result result = result_of(node, report);
    report.cases.push_back(outer.test(type_in(name), name, result));
    return result;
  }
  const bool is_suite = element == "test-suite";
  const bool is_assembly =
      is_suite && (attribute(node, "type") == "Assembly" || lowercase(name).ends_with(".dll"));
  const Assembly assembly = is_assembly ? Assembly::at(name) : outer;
  Result worst = Result::skipped;
  for (const pugi::xml_node& child : node.children())
    worst = std::max(worst, read_node(child, assembly, report));
  if (!is_suite) return worst;
  const TestReport::Test suite = assembly.suite(is_assembly ? assembly.file : name);
  if (has_own_error(node, worst)) {
    report.cases.push_back({suite, Result::failed});
    return Result::failed;
  }
  if (worst != Result::skipped) report.sound_suites.push_back(suite);
  return worst;
}

}  // namespace

bool is_nunit(const pugi::xml_node& root) {
  const std::string name = element_name(root);
  // Some runners wrap JUnit in a root of the same name.
  return (name == "test-run" || name == "test-results" || name == "test-suite") && !is_junit(root);
}

void read_nunit(const pugi::xml_node& root, ReportFile& report) { read_node(root, {}, report); }

}  // namespace regroup::reports
