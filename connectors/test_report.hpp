#pragma once

#include <map>
#include <set>
#include <string>

namespace regroup {

// The results of one build. A leg is one of the places where it runs tests: a job, a platform, a
// shard or a report file.
struct TestReport {
  // If a test runs several times in a leg, the result listed last here wins.
  enum class Result { skipped, passed, failed };

  struct Test {
    std::string name;   // In full.
    std::string suite;  // Its class, module or assembly.
    std::string own_name;
    std::string former_name;  // The name in a format 1 cursor, if it differs.
    bool may_fail = false;    // It is marked as expected to fail.
  };
  struct Case {
    Result result = Result::skipped;
    std::string suite;
    // A runner that cannot load a suite reports a made-up test, which never passes. For such a
    // test, this is the suite or package that it stands for; empty means the whole leg.
    std::string stands_for;
    bool may_fail = false;
  };
  struct Leg {
    std::set<std::string> suites;  // Those that ran a test.
    // The full names of the groups that ran a test, as "pay" for "pay > rounds".
    std::set<std::string> groups;
    std::set<std::string> parents;  // The groups that fail whenever a test of theirs does, and did.
    std::set<std::string> former_names;
  };

  void add(const std::string& leg, const Test& test, Result result);
  // `former` is the name under which the failure ledger may already know this leg.
  void add_leg(const std::string& leg, const std::string& former);

  std::map<std::string, std::map<std::string, Case>> cases;  // By name, and then by leg.
  std::map<std::string, Leg> legs;
  std::map<std::string, std::string> former_names;  // Of tests.
  bool growing = false;                             // A part of the build still runs.
};

// Whether this is a runner's made-up test for an error of loading or set-up, whose own tests cannot
// be told by their names.
[[nodiscard]] bool stands_for_leg(const std::string& name, const std::string& suite);

// A format 1 cursor has a `group` for each test instead of legs. Returns the leg for such a group.
[[nodiscard]] inline std::string leg_of_group(const std::string& group) { return "group:" + group; }

}  // namespace regroup
