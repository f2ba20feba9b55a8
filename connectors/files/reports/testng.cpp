// TestNG's own testng-results.xml.
#include <string>
#include <vector>

#include "connectors/base/text.hpp"
#include "connectors/files/report_leg.hpp"
#include "connectors/files/reports/report_format.hpp"

namespace regroup::reports {
namespace {

// The rows of a data provider differ only in their parameters.
std::string name_with_parameters(const pugi::xml_node& method) {
  std::vector<std::string> values;
  for (const pugi::xml_node& parameter : child_named(method, "params").children())
    values.emplace_back(trim(child_named(parameter, "value").text().get()));
  return attribute(method, "name") + (values.empty() ? "" : "(" + join(values, ", ") + ")");
}

void read_class(const pugi::xml_node& node, const std::string& place, ReportFile& report) {
  using enum TestReport::Result;
  static const Outcomes outcomes{{"pass", passed}, {"fail", failed}, {"skip", skipped}};
  const std::string type = attribute(node, "name");
  const std::string prefix = type + ".";
  bool ran = false;
  bool broke = false;
  for (const pugi::xml_node& method : node.children()) {
    if (element_name(method) != "test-method" || method.attribute("retried").as_bool()) continue;
    const Result result = result_named(attribute(method, "status"), outcomes, report);
    if (method.attribute("is-config").as_bool()) {
      broke |= result == failed;
      continue;
    }
    const std::string name = name_with_parameters(method);
    report.cases.push_back({{prefix + name, type, name}, result, place});
    ran |= result != skipped;
  }
  if (broke)
    report.cases.push_back({whole_suite(type), failed});
  else if (ran)
    report.sound_suites.push_back(whole_suite(type));
}

}  // namespace

bool is_testng(const pugi::xml_node& root) { return element_name(root) == "testng-results"; }

void read_testng(const pugi::xml_node& root, ReportFile& report) {
  for (const pugi::xml_node& type : descendants_named(root, "class"))
    read_class(type, without_build_ids(attribute(type.parent(), "name")), report);
}

}  // namespace regroup::reports
