#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/sources/azure/team_project.hpp"
#include "connectors/sources/trackers/tracker.hpp"

namespace regroup::azure_devops {

// Work items are in no paged list: a query gives their ids, and a second request their fields.
struct WorkItems {
  TeamProject project;
  std::vector<std::string> fault_types;
  bool resolved_is_fixed = false;

  [[nodiscard]] ItemPage changed(Pager& pager) const;
  // Reads the faults that are stored as open again, a batch at a time. Renaming a tag or a type
  // changes its items but not their ChangedDate, and a deleted item is in no list of changes.
  [[nodiscard]] ItemPage confirm_open(Pager& pager) const;
  [[nodiscard]] std::optional<Item> find(Api& api, const std::string& id) const;
  // The states of a type of work item. Returns nullopt if there is no such type.
  [[nodiscard]] std::optional<Reply> find_states(Api& api, const std::string& type) const;
};

}  // namespace regroup::azure_devops
