#pragma once

#include <span>
#include <string>

#include "connectors/channels/message.hpp"
#include "daemon/report/work_list.hpp"

// The wording of every message. Each message gets a new id.
namespace regroup {

[[nodiscard]] Message new_message(const std::string& project, const std::string& public_url,
                                  Instant now);
// A message that carries the count, the threshold and the backlog, and says them in its summary.
[[nodiscard]] Message count_message(const Config& config, const Project& project,
                                    const Advice& advice, Instant now);
// The advice must have a step other than the digest.
[[nodiscard]] Message step_message(const Config& config, const Project& project,
                                   const Advice& advice, WorkList& work, Instant now);
[[nodiscard]] Message held_ending_message(const Config& config, const Project& project,
                                          const Advice& advice, HeldEnding held, WorkList& work,
                                          Instant now);
// Puts the first `most` of `faults` into `message`.
void name_faults(WorkList& work, const WorkList::Faults& faults, std::size_t most,
                 Message& message);
// Puts the open call's faults into `message`, and what it asks the team to do with them.
void describe_work(const Project& project, const Advice& advice, WorkList& work, Message& message);
// Names a few of the faults that an ending leaves open. Returns whether one of them is urgent.
bool name_leftovers(const Call& call, WorkList& work, Message& message);
// Says that `sources` are failing, or that they have recovered. They must all be of one kind.
[[nodiscard]] Message source_message(const Config& config, const Project& project,
                                     std::span<const SourceState> sources, Instant now);
[[nodiscard]] Message test_message(const std::string& project, Instant now);

}  // namespace regroup
