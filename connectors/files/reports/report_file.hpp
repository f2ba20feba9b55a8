#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "connectors/test_report.hpp"

namespace regroup {

inline constexpr std::size_t most_report_bytes = std::size_t{64} << 20U;
inline constexpr int most_xml_depth = 200;

// What one file of test results says, whichever runner wrote it.
struct ReportFile {
  struct Case {
    TestReport::Test test;
    TestReport::Result result = TestReport::Result::skipped;
    std::string place;  // The browser, suite or assembly, which tells tests of one name apart.
  };

  [[nodiscard]] int count(TestReport::Result result) const;

  std::vector<Case> cases;  // A suite's own error also counts as a case.
  // The suites that ran with no error of their own, under the names that such an error would have.
  std::vector<TestReport::Test> sound_suites;
  std::string note;  // What had to be mended or assumed, if anything.
};

// Tells the format by the content. The counts in a report's attributes are often wrong, and only
// serve to tell a retry from two tests of one name. Throws InputError.
[[nodiscard]] ReportFile read_report(const std::filesystem::path& path);

}  // namespace regroup
