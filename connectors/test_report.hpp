#pragma once

#include <map>
#include <set>
#include <string>

namespace regroup {

struct TestReport {
  enum class Result {
    skipped,
    passed,
    failed
  };  // Of one test's several runs, the last of these wins.
  struct Case {
    Result result = Result::skipped;
    std::string group;
  };

  // A test that is missing while its `group` (a suite, a class or a file) is there has been
  // removed.
  void add(const std::string& name, const std::string& group, Result result);

  std::map<std::string, Case> cases;
  std::set<std::string> groups;
  bool has_platforms = false;  // Several groups may run the same test.
};

}  // namespace regroup
