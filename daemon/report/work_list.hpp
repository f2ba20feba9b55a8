#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "connectors/channels/work_item.hpp"
#include "daemon/store/snapshot.hpp"

namespace regroup {

// Picks faults out of a snapshot, and reads what people need to know of them. It must not outlive
// its arguments. Each selection is in the order in which faults are named.
class WorkList {
 public:
  using Faults = std::vector<const History::Fault*>;

  WorkList(Database& database, const Project& project, const Snapshot& snapshot, Instant now);

  // The open faults that count, with those of the open call's list first.
  [[nodiscard]] Faults counted() const;
  [[nodiscard]] Faults backlog() const;
  // These two also work for a call that has just ended.
  [[nodiscard]] Faults open_of(const Call& call) const;
  [[nodiscard]] Faults closed_of(const Call& call) const;
  // The urgent open faults, wherever they are.
  [[nodiscard]] Faults urgent() const;
  // Of the backlog: the urgent faults, and then what the last call left.
  [[nodiscard]] Faults from_before() const;

  // The first `most` of `faults`.
  [[nodiscard]] std::vector<WorkItem> describe(const Faults& faults, std::size_t most);

 private:
  template <typename Condition>
  [[nodiscard]] Faults select(const Condition& condition) const;
  [[nodiscard]] Place place_of(const History::Fault& fault) const;

  Database* database_;
  const Project* project_;
  const Snapshot* snapshot_;
  Instant now_;
  std::unordered_set<EventId> counted_;
  std::unordered_set<EventId> listed_;
  std::optional<std::map<EventId, std::string>> prefixed_ids_;  // Read when first needed.
};

}  // namespace regroup
