#pragma once

#include <cstddef>
#include <filesystem>
#include <vector>

#include "connectors/test_report.hpp"

namespace regroup {

inline constexpr std::size_t most_junit_bytes = std::size_t{64} << 20U;
inline constexpr int most_xml_depth = 200;

struct JunitReport {
  struct Case {
    TestReport::Test test;
    TestReport::Result result = TestReport::Result::skipped;
  };

  std::vector<Case> cases;
  // Of testcase elements; a name that is used twice counts twice.
  int total = 0;
  int failing = 0;
  int skipped = 0;
};

// The counts in a report's attributes are often wrong, and are ignored. Throws InputError.
[[nodiscard]] JunitReport read_junit(const std::filesystem::path& path);

}  // namespace regroup
