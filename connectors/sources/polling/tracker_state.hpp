#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "connectors/base/time.hpp"
#include "connectors/sources/polling/attribute.hpp"

namespace regroup {

// What the feeds of one tracker share. It is part of the cursor, and outlives an edit of the
// source's settings.
struct TrackerState {
  struct KnownAttribute {
    Attribute attribute;     // Under the name by which the settings know it.
    std::string example_id;  // A fault that had it.
  };
  struct Version {
    std::string name;
    std::string id;             // Under which it was first seen.
    std::optional<Instant> at;  // Unset if it has no date, and was released before the first poll.
  };

  std::string project_id;
  std::string fault_filter;                          // Under which the stored matches were made.
  std::map<std::string, KnownAttribute> attributes;  // By key.
  std::vector<Version> versions;
};

}  // namespace regroup
