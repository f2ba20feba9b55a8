#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "connectors/base/time.hpp"
#include "tests/support/fake_network.hpp"

namespace regroup {

// One history of builds, served as any of the CI systems would.
struct FakeCi {
  // By leg. Tests are letters, and capitals fail.
  using Results = std::map<std::string, std::string>;
  // What became of the deployment that follows the tests, where it needs a person.
  enum class Approval { none, awaited, expired };
  struct Run {
    int number = 0;
    int job = 1;
    std::string commit;
    Instant at;
    Results results;
    Approval approval = Approval::none;

    [[nodiscard]] bool failed() const;
  };

  [[nodiscard]] std::string settings(const std::string& more) const;
  [[nodiscard]] HttpResponse answer(const HttpRequest& request) const;

  std::string dialect;    // A source's type.
  std::vector<Run> runs;  // Oldest first.
  std::set<int> deleted_jobs;
  bool branch_deleted = false;
};

}  // namespace regroup
