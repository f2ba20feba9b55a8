#include "connectors/test_report.hpp"

#include "connectors/base/unicode.hpp"

namespace regroup {

void TestReport::add(const std::string& name, const std::string& group, Result result) {
  // The ledger goes through JSON, and a name must come back from it unchanged.
  const auto clean = [](const std::string& text) { return shorten(one_line(text), 1000); };
  Case& test = cases[clean(name)];
  if (result >= test.result) test = {result, clean(group)};
  groups.insert(clean(group));
}

}  // namespace regroup
