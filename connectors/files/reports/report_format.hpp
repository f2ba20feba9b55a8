// The formats of test reports, and what they share. To add one, write its two functions in a file
// beside this, and list them in report_file.cpp.
#pragma once

#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/files/reports/report_file.hpp"
#include "connectors/files/xml.hpp"

namespace regroup::reports {

using Result = TestReport::Result;

[[nodiscard]] bool is_junit(const pugi::xml_node& root);
void read_junit(const pugi::xml_node& root, ReportFile& report);
[[nodiscard]] bool is_nunit(const pugi::xml_node& root);
void read_nunit(const pugi::xml_node& root, ReportFile& report);
[[nodiscard]] bool is_robot(const pugi::xml_node& root);
void read_robot(const pugi::xml_node& root, ReportFile& report);
[[nodiscard]] bool is_testng(const pugi::xml_node& root);
void read_testng(const pugi::xml_node& root, ReportFile& report);
[[nodiscard]] bool is_trx(const pugi::xml_node& root);
void read_trx(const pugi::xml_node& root, ReportFile& report);
[[nodiscard]] bool is_xunit(const pugi::xml_node& root);
void read_xunit(const pugi::xml_node& root, ReportFile& report);

[[nodiscard]] std::vector<pugi::xml_node> descendants_named(const pugi::xml_node& node,
                                                            std::string_view name);
// The attribute's value, trimmed. Its length is capped far above any real name's, because a suite's
// name is copied for each of its tests.
[[nodiscard]] std::string attribute(const pugi::xml_node& node, const char* name);

// A format's words for results, in lower case.
using Outcomes = std::map<std::string, Result>;
// An unknown word adds a note to `report`, and neither opens nor closes a fault.
[[nodiscard]] Result result_named(const std::string& word, const Outcomes& outcomes,
                                  ReportFile& report);

// As "name [place]".
[[nodiscard]] std::string qualified(const std::string& name, const std::string& place);
// The made-up test that stands for an error on this suite.
[[nodiscard]] TestReport::Test whole_suite(const std::string& suite);

// A .NET assembly. Each target framework often writes a file of its own under a name that differs
// only by the time, so the framework is part of a test's name.
struct Assembly {
  [[nodiscard]] static Assembly at(std::string_view path);
  // `name` may or may not begin with `type`.
  [[nodiscard]] ReportFile::Case test(const std::string& type, const std::string& name,
                                      Result result) const;
  [[nodiscard]] TestReport::Test suite(const std::string& name) const;

  std::string file;
  std::string framework;  // As "net8.0"; empty if the path names none.
};

}  // namespace regroup::reports
