// Visual Studio's TRX, as `dotnet test --logger trx` writes it.
#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "connectors/files/reports/report_format.hpp"

namespace regroup::reports {
namespace {

Result outcome_of(const pugi::xml_node& result, ReportFile& report) {
  using enum TestReport::Result;
  // "Error" is the default, which MSTest leaves out.
  static const Outcomes outcomes{{"passed", passed},
                                 {"passedbutrunaborted", passed},
                                 {"warning", passed},
                                 {"completed", passed},
                                 {"failed", failed},
                                 {"error", failed},
                                 {"", failed},
                                 {"timeout", failed},
                                 {"aborted", failed},
                                 {"notexecuted", skipped},
                                 {"notrunnable", skipped},
                                 {"inconclusive", skipped},
                                 {"disconnected", skipped},
                                 {"inprogress", skipped},
                                 {"pending", skipped}};
  return result_named(attribute(result, "outcome"), outcomes, report);
}

struct Definition {
  Assembly assembly;
  std::string type;
};
using Definitions = std::map<std::string, Definition>;  // By the test's id.

Definitions read_definitions(const pugi::xml_node& root) {
  Definitions definitions;
  for (const pugi::xml_node& test : child_named(root, "testdefinitions").children()) {
    const pugi::xml_node method = child_named(test, "testmethod");
    std::string type = attribute(method, "className");
    // MSTest appends the assembly and its version, which changes.
    if (const auto end = type.find_first_of(",(<["); end != std::string::npos && type[end] == ',')
      type.resize(end);
    const std::string path = attribute(method, "codeBase");
    definitions[attribute(test, "id")] = {
        Assembly::at(path.empty() ? attribute(test, "storage") : path), type};
  }
  return definitions;
}

// The rows of a data-driven test are its inner results or its siblings. Returns the worst result.
Result read_results(const pugi::xml_node& list, const Definitions& definitions,
                    ReportFile& report) {
  std::set<std::string> with_rows;
  for (const pugi::xml_node& node : list.children()) {
    if (attribute(node, "resultType") == "DataDrivenDataRow")
      with_rows.insert(attribute(node, "testId"));
  }
  Result worst = Result::skipped;
  for (const pugi::xml_node& node : list.children()) {
    if (element_name(node).find("result") == std::string::npos) continue;
    const std::string id = attribute(node, "testId");
    if (attribute(node, "resultType") == "DataDrivenTest" && with_rows.contains(id)) continue;
    const auto known = definitions.find(id);
    const Definition test = known == definitions.end() ? Definition{} : known->second;
    const std::string name = attribute(node, "testName");
    const Result result = outcome_of(node, report);
    worst = std::max(worst, result);
    const pugi::xml_node inner = child_named(node, "innerresults");
    if (inner.first_child().empty()) {
      const std::string row = attribute(node, "dataRowInfo");
      report.cases.push_back(test.assembly.test(test.type, qualified(name, row), result));
      continue;
    }
    const auto first_inner = std::ssize(report.cases);
    const Result worst_inner = read_results(inner, definitions, report);
    const ReportFile::Case whole = test.assembly.test(test.type, name, result);
    // Failures within a test that passed are earlier attempts.
    const bool retried = result == Result::passed && worst_inner == Result::failed;
    if (retried) report.cases.erase(report.cases.begin() + first_inner, report.cases.end());
    if (retried || (result == Result::failed && worst_inner != Result::failed))
      report.cases.push_back(whole);
    else if (result == Result::passed)
      report.sound_suites.push_back(whole.test);
  }
  return worst;
}

// Adapters also log each failed test as an error of the run, so the result is meaningful only if no
// test failed.
bool run_broke(const pugi::xml_node& root) {
  const pugi::xml_node summary = child_named(root, "resultsummary");
  const std::string outcome = attribute(summary, "outcome");
  const auto infos = descendants_named(summary, "runinfo");
  return outcome != "Completed" && outcome != "Passed" &&
         std::any_of(infos.begin(), infos.end(), [](const pugi::xml_node& info) {
           return attribute(info, "outcome") == "Error";
         });
}

}  // namespace

bool is_trx(const pugi::xml_node& root) {
  return element_name(root) == "testrun" &&
         (!child_named(root, "results").empty() || !child_named(root, "resultsummary").empty());
}

void read_trx(const pugi::xml_node& root, ReportFile& report) {
  const Definitions definitions = read_definitions(root);
  const Result worst = read_results(child_named(root, "results"), definitions, report);
  std::map<std::string, TestReport::Test> assemblies;
  for (const auto& [id, test] : definitions) {
    const TestReport::Test suite = test.assembly.suite(test.assembly.file);
    assemblies.try_emplace(suite.name, suite);
  }
  if (worst != Result::failed && run_broke(root)) {
    report.cases.push_back(
        {assemblies.size() == 1 ? assemblies.begin()->second : whole_suite(""), Result::failed});
  } else if (worst != Result::skipped) {
    for (const auto& [name, suite] : assemblies) report.sound_suites.push_back(suite);
  }
}

}  // namespace regroup::reports
