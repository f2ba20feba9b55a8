#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tests/support/fake_network.hpp"

namespace regroup {

// One set of items, served in the dialect of any HTTP source, as its contract describes it.
// In the dialects of CI systems the items are good builds, in Bitbucket's merges, and else issues.
class FakeTracker {
 public:
  struct Item {
    int number = 0;
    Instant created;
    Instant updated;
    bool closed = false;
    bool bug = true;
    bool duplicate = false;  // Why it was closed.
    std::string priority;    // Gitea has none.
    std::string label;       // Redmine has none.
    int rank = 0;            // The numeric priority of Azure DevOps.
    std::string assignee;
    int label_id = 4;
  };
  // What an administrator can change without touching any item.
  struct Site {
    int id = 1;                    // Of the repository or project.
    std::string bug_name = "Bug";  // Of the label or type; empty once that is deleted.
    std::string branch = "main";
    std::vector<std::string> unknown_fields;  // Azure DevOps refuses a request for one.
  };

  static constexpr const char* token = "planted-token-4711";
  static const std::vector<std::string>& dialects();
  static std::vector<std::string> issue_dialects();

  explicit FakeTracker(std::string dialect) : dialect_(std::move(dialect)) {}

  // The source's block of the configuration.
  [[nodiscard]] std::string settings(const std::string& faults = "true") const;
  [[nodiscard]] bool serves_releases() const {
    return dialect_ == "jenkins" || dialect_ == "buildbot" || dialect_.starts_with("bitbucket");
  }
  // Enough items to need several pages.
  [[nodiscard]] int many() const {
    return serves_releases() || dialect_ == "azure_devops" ? 230 : 12;
  }
  // Adds items a minute apart, the last of them at `last`.
  void add(int count, Instant last);
  [[nodiscard]] HttpResponse answer(const HttpRequest& request) const;

  std::vector<Item> items;
  Site site;

 private:
  std::string dialect_;
  int numbered_ = 0;
};

}  // namespace regroup
