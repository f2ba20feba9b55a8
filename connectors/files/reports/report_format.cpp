#include "connectors/files/reports/report_format.hpp"

#include <fmt/format.h>

#include <cstddef>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup::reports {
namespace {

constexpr std::size_t most_attribute_bytes = 8000;

void collect(const pugi::xml_node& node, std::string_view name,
             std::vector<pugi::xml_node>& found) {
  for (const pugi::xml_node& child : node.children()) {
    if (element_name(child) == name) found.push_back(child);
    collect(child, name, found);
  }
}

bool is_framework(std::string_view folder) {
  for (const std::string_view family : {"net", "netcoreapp"}) {
    if (folder.starts_with(family) && folder.size() > family.size() + 1 &&
        Scanner::is_digit(folder[family.size()]))
      return true;
  }
  return false;
}

}  // namespace

std::vector<pugi::xml_node> descendants_named(const pugi::xml_node& node, std::string_view name) {
  std::vector<pugi::xml_node> found;
  collect(node, name, found);
  return found;
}

std::string attribute(const pugi::xml_node& node, const char* name) {
  return std::string(trim(node.attribute(name).value()).substr(0, most_attribute_bytes));
}

Result result_named(const std::string& word, const Outcomes& outcomes, ReportFile& report) {
  if (const auto known = outcomes.find(lowercase(word)); known != outcomes.end())
    return known->second;
  report.note =
      fmt::format("the result \"{}\" is not known, and was taken as a skip; check that test",
                  shorten(word, 40));
  return Result::skipped;
}

std::string qualified(const std::string& name, const std::string& place) {
  return place.empty() ? name : fmt::format("{} [{}]", name, place);
}

TestReport::Test whole_suite(const std::string& suite) {
  return {.name = suite.empty() ? "The test run" : "The suite " + suite, .suite = suite};
}

Assembly Assembly::at(std::string_view path) {
  Assembly assembly;
  for (const std::string& part : split(replace_all(path, "\\", "/"), '/')) {
    if (const std::string folder = lowercase(assembly.file); is_framework(folder))
      assembly.framework = folder;
    assembly.file = part;
  }
  return assembly;
}

ReportFile::Case Assembly::test(const std::string& type, const std::string& name,
                                Result result) const {
  const std::string prefix = type.empty() ? "" : type + ".";
  const std::string own_name = name.starts_with(prefix) ? name.substr(prefix.size()) : name;
  return {{.name = qualified(prefix + own_name, framework),
           .suite = qualified(type, framework),
           .own_name = own_name},
          result,
          file};
}

TestReport::Test Assembly::suite(const std::string& name) const {
  return whole_suite(qualified(name, framework));
}

}  // namespace regroup::reports
