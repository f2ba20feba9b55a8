#pragma once

#include <span>
#include <string>

#include "connectors/channels/message.hpp"
#include "daemon/store/snapshot.hpp"

// The wording of every message. Each message gets a new id.
namespace regroup {

// The advice must have a step. `named_faults` are the first few of the faults that the team is
// asked to fix.
[[nodiscard]] Message step_message(const Config& config, const Project& project,
                                   const Advice& advice, std::span<const Event> named_faults,
                                   Instant now);
// Lists `faults` in `message`. They are the first few out of `of` in total.
void name_faults(std::span<const Event> faults, int of, Message& message);
// Says that `sources` are failing, or that they have recovered. They must all be of one kind.
[[nodiscard]] Message source_message(const Config& config, const Project& project,
                                     std::span<const SourceState> sources, Instant now);
[[nodiscard]] Message test_message(const std::string& project, Instant now);

}  // namespace regroup
