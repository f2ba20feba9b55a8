// Test reports of every format: the content chooses the reader.
#include "connectors/files/reports/report_file.hpp"
#include "tests/fuzz/target.hpp"

void regroup::fuzz(const std::string& input) {
  const ReportFile file = read_report(as_file(input));
  TestReport report;
  for (const ReportFile::Case& each : file.cases) report.add("leg", each.test, each.result);
  require(report.cases.size() <= file.cases.size());
}
