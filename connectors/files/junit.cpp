#include "connectors/files/junit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/text_file.hpp"

namespace regroup {
namespace {

using TestResult = TestReport::Result;

// In lower case, and without a namespace.
std::string element_name(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return lowercase(name.substr(name.find(':') + 1));
}

TestResult result_of_case(const pugi::xml_node& test) {
  const std::string status = lowercase(test.attribute("status").value());
  TestResult result =
      status == "disabled" || status == "notrun" ? TestResult::skipped : TestResult::passed;
  for (const pugi::xml_node& child : test.children()) {
    const std::string name = element_name(child);
    if (name == "failure" || name == "error") return TestResult::failed;
    if (name == "skipped") result = TestResult::skipped;
  }
  return result;
}

class CaseCollector final : public pugi::xml_tree_walker {
 public:
  bool for_each(pugi::xml_node& node) override {
    if (element_name(node) == "testcase") {
      const std::string_view own_class = trim(node.attribute("classname").value());
      const std::string owner(own_class.empty() ? trim(node.parent().attribute("name").value())
                                                : own_class);
      const std::string name(trim(node.attribute("name").value()));
      const TestResult result = result_of_case(node);
      report.cases.push_back({{.name = owner.empty() || owner == name ? name : owner + "." + name,
                               .suite = std::string(own_class),
                               .own_name = name},
                              result});
      ++report.total;
      report.failing += result == TestResult::failed ? 1 : 0;
      report.skipped += result == TestResult::skipped ? 1 : 0;
    }
    return depth() < most_xml_depth;
  }

  JunitReport report;
};

}  // namespace

JunitReport read_junit(const std::filesystem::path& path) {
  const std::string text = read_text_file(path, most_junit_bytes);
  const auto refuse = [&](std::ptrdiff_t offset, std::string_view problem) {
    const auto line =
        1 + std::count(text.begin(),
                       text.begin() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text)),
                       '\n');
    return InputError(fmt::format("{}:{}: {}", path.string(), line, problem));
  };
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed =
          document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
      !parsed) {
    throw refuse(parsed.offset,
                 fmt::format("this is not well-formed XML ({}); if it is still being written, the "
                             "next poll reads it, and otherwise remove it",
                             parsed.description()));
  }
  CaseCollector collector;
  if (!document.traverse(collector))
    throw refuse(
        0, fmt::format("elements are nested over {} deep; this is no test report", most_xml_depth));
  if (collector.report.total == 0 &&
      !element_name(document.document_element()).starts_with("testsuite")) {
    throw refuse(0, "this is no JUnit report; narrow path so that it matches reports only");
  }
  return std::move(collector.report);
}

}  // namespace regroup
