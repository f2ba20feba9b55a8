#include "connectors/files/junit.hpp"

#include "tests/fuzz/target.hpp"

void regroup::fuzz(const std::string& input) {
  const JunitReport report = read_junit(as_file(input));
  require(report.failing + report.skipped <= report.total);
}
