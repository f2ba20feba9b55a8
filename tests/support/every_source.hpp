#pragma once

#include <map>
#include <string>

#include "tests/support/fake_ci.hpp"
#include "tests/support/fake_tracker.hpp"
#include "tests/support/workspace.hpp"

namespace regroup {

// One project for each kind of source, with the servers and files behind them. Frozen databases
// were written from exactly these, so what the constructor sets up must never change.
class EverySource : public Workspace {
 public:
  EverySource();

  // Closes every issue, and lets every test and build pass.
  void fix_everything();
  // The projects that have faults, and so an open call.
  [[nodiscard]] Words projects_with_faults() const;

  std::map<std::string, FakeTracker> trackers;  // By project, as are the CI systems.
  std::map<std::string, FakeCi> cis;
  Words projects;

 private:
  void add_project(const std::string& name, const std::string& source);
  void write_files(bool fixed);

  std::string yaml_;
};

}  // namespace regroup
