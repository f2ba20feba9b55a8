// xUnit.net's own XML, of versions 1 to 3.
#include <string>

#include "connectors/files/reports/report_format.hpp"

namespace regroup::reports {
namespace {

void read_assembly(const pugi::xml_node& node, ReportFile& report) {
  using enum TestReport::Result;
  static const Outcomes outcomes{
      {"pass", passed}, {"fail", failed}, {"skip", skipped}, {"notrun", skipped}};
  const Assembly assembly = Assembly::at(attribute(node, "name"));
  bool ran = false;
  for (const pugi::xml_node& test : descendants_named(node, "test")) {
    const Result result = result_named(attribute(test, "result"), outcomes, report);
    report.cases.push_back(assembly.test(attribute(test, "type"), attribute(test, "name"), result));
    ran |= result != skipped;
  }
  // Errors outside of tests, as in a fixture's clean-up. Their fault closes when the assembly next
  // runs without such errors.
  const TestReport::Test whole = assembly.suite(assembly.file);
  const auto add_error = [&](const std::string& name) {
    TestReport::Test error = whole;
    if (!name.empty()) error.name = assembly.suite(Assembly::at(name).file).name;
    report.cases.push_back({error, failed});
  };
  for (const pugi::xml_node& error : descendants_named(child_named(node, "errors"), "error"))
    add_error(attribute(error, "name"));
  for (const pugi::xml_node& type : descendants_named(node, "class")) {
    if (!child_named(type, "failure").empty()) add_error(attribute(type, "name"));
  }
  if (ran) report.sound_suites.push_back(whole);
}

}  // namespace

bool is_xunit(const pugi::xml_node& root) {
  // Maven's descriptors and Windows' manifests are an `assembly` too, but without a name.
  const std::string name = element_name(root);
  return name == "assemblies" || (name == "assembly" && !root.attribute("name").empty());
}

void read_xunit(const pugi::xml_node& root, ReportFile& report) {
  if (element_name(root) == "assembly") return read_assembly(root, report);
  for (const pugi::xml_node& node : root.children()) read_assembly(node, report);
}

}  // namespace regroup::reports
