#pragma once

#include <optional>
#include <string>

#include "connectors/http/url.hpp"
#include "connectors/sources/trackers/tracker_driver.hpp"

// What GitHub and Gitea share: the shapes of their issues, pull requests, releases and milestones.
namespace regroup::forge {

struct Repository {
  std::string api;  // Up to and including /repos/OWNER/NAME.
  std::string web;
  std::string page_size;  // The query parameter, with its value.

  [[nodiscard]] std::string list(const std::string& path, Query parameters = {}) const {
    return with_query(api + path + "?" + page_size, parameters);
  }
};

// Reads `repo`, as OWNER/NAME, and names the source's origin after it.
[[nodiscard]] std::string read_repo(const Settings& settings, Source& source);

// Each of the two adds the queries of its own lists.
class Forge : public Tracker {
 public:
  Forge(Repository repository, std::string branch, const std::optional<Selection>& faults,
        const std::optional<Selection>& releases);

  [[nodiscard]] std::optional<Item> find(Api& api, const std::string& id) const override;
  [[nodiscard]] JsonView project(Api& api) const override;
  [[nodiscard]] Presence find_attribute(Api& api, const Attribute& attribute,
                                        const std::string& example_id) const override;
  [[nodiscard]] ItemPage releases(Pager& pager) const override;
  [[nodiscard]] Presence find_branch(Api& api, const JsonView& project) const override;
  [[nodiscard]] Listing milestones(Api& api) const override;
  [[nodiscard]] std::optional<long long> size_of(Api& api,
                                                 const JsonView& milestone) const override;

 protected:
  [[nodiscard]] ItemPage read_issues(Pager& pager, const Listing& listing) const;
  // `url` lists the closed pull requests, newest change first. `pages` is "/pull/" or "/pulls/".
  [[nodiscard]] ItemPage read_merges(Pager& pager, const std::string& url,
                                     const std::string& pages) const;
  [[nodiscard]] virtual ItemPage merges(Pager& pager) const = 0;

  Repository repository_;
  std::string branch_;

 private:
  bool reads_issues_;
  bool reads_merges_;
  bool takes_prereleases_;
};

}  // namespace regroup::forge
