#include "connectors/files/reports/report_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <pugixml.hpp>
#include <set>
#include <string_view>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/text_file.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/foreign_format.hpp"
#include "connectors/files/reports/report_format.hpp"

namespace regroup {
namespace {

struct Format {
  bool (*recognises)(const pugi::xml_node& root);
  void (*read)(const pugi::xml_node& root, ReportFile& report);
};

// JUnit is last, since it may be wrapped in any root.
constexpr std::array formats{Format{reports::is_nunit, reports::read_nunit},
                             Format{reports::is_trx, reports::read_trx},
                             Format{reports::is_xunit, reports::read_xunit},
                             Format{reports::is_testng, reports::read_testng},
                             Format{reports::is_robot, reports::read_robot},
                             Format{reports::is_junit, reports::read_junit}};

struct DepthCheck final : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& /*node*/) override { return depth() < most_xml_depth; }
};

// Adds the place to a test's name only if the file has that name in several places. The other form
// becomes the former name, so that a failure is still tracked when a browser is added or dropped.
void tell_namesakes_apart(ReportFile& report) {
  std::map<std::string, std::set<std::string>> places;
  for (const ReportFile::Case& each : report.cases) places[each.test.name].insert(each.place);
  for (ReportFile::Case& each : report.cases) {
    if (each.place.empty()) continue;
    each.test.former_name = reports::qualified(each.test.name, each.place);
    if (places[each.test.name].size() > 1) each.test.name.swap(each.test.former_name);
  }
}

constexpr std::string_view use_junit =
    "have the runner write JUnit XML, or narrow path so that it matches reports only";

// An empty file, or one that begins as XML, may be a report that is still being written.
void refuse_other_text(const std::filesystem::path& path, std::string_view text) {
  const std::string_view format = text_format(text);
  if (format == "XML" || trim(text).empty()) return;
  throw InputError(fmt::format("{}: this is {}, and no test report in XML; {}", path.string(),
                               format.empty() ? "plain text" : format, use_junit));
}

std::string_view remedy_for_root(const std::string& root) {
  static const std::map<std::string, std::string_view> remedies{
      {"catch", "it is Catch2's own format, so run the tests with --reporter junit"},
      {"catch2testrun", "it is Catch2's own format, so run the tests with --reporter junit"},
      {"doctest", "it is doctest's own format, so run the tests with --reporters=junit"},
      {"testlog", "it is Boost.Test's own format, so run the tests with --log_format=JUNIT"},
      {"site", "it is CTest's format for CDash, so run ctest with --output-junit"}};
  const auto known = remedies.find(root);
  return known == remedies.end() ? use_junit : known->second;
}

}  // namespace

int ReportFile::count(TestReport::Result result) const {
  return static_cast<int>(std::count_if(cases.begin(), cases.end(),
                                        [&](const Case& each) { return each.result == result; }));
}

ReportFile read_report(const std::filesystem::path& path) {
  refuse_binary(path, use_junit);
  std::string text = read_text_file(path, most_report_bytes);
  const auto about = [&](std::ptrdiff_t offset, std::string_view problem) {
    const auto end = text.begin() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text));
    return fmt::format("{}:{}: {}", path.string(), 1 + std::count(text.begin(), end, '\n'),
                       problem);
  };
  ReportFile report;
  const std::size_t nul = text.find('\0');
  std::replace(text.begin(), text.end(), '\0', ' ');
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed =
          document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
      !parsed) {
    refuse_other_text(path, text);
    throw InputError(
        about(parsed.offset,
              fmt::format("this is not well-formed XML ({}); if it is still being written, the "
                          "next poll reads it, and otherwise remove it",
                          parsed.description())));
  }
  // Limit the depth, so that the readers can recurse safely.
  if (DepthCheck check; !document.traverse(check)) {
    throw InputError(about(
        0,
        fmt::format("elements are nested over {} deep; this is no test report", most_xml_depth)));
  }
  bool recognised = false;
  // Reports that were joined with `cat` have several roots.
  for (const pugi::xml_node& root : document.children()) {
    for (const Format& format : formats) {
      if (!format.recognises(root)) continue;
      format.read(root, report);
      recognised = true;
      break;
    }
  }
  if (!recognised) {
    refuse_other_text(path, text);
    const pugi::xml_node root = document.document_element();
    throw InputError(about(
        0, fmt::format(
               "<{}> begins no JUnit, NUnit, TRX, xUnit.net, TestNG or Robot Framework report; {}",
               shorten(root.name(), 60), remedy_for_root(element_name(root)))));
  }
  if (!report.note.empty()) {
    report.note = fmt::format("{}: {}", path.string(), report.note);
  } else if (nul != std::string::npos) {
    report.note = about(static_cast<std::ptrdiff_t>(nul),
                        "a NUL, which XML forbids, was read as a blank; the results count");
  }
  document.reset();  // It takes several times the size of the file.
  tell_namesakes_apart(report);
  return report;
}

}  // namespace regroup
