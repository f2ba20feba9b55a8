#pragma once

#include <span>
#include <string>

#include "connectors/channels/message.hpp"
#include "daemon/store/snapshot.hpp"

// The words of every message. Each gets a new id.
namespace regroup {

// For any step but none. `named_faults` are the first few of those that the team is asked to fix.
[[nodiscard]] Message step_message(const Config& config, const Project& project,
                                   const Advice& advice, std::span<const Event> named_faults,
                                   Instant now);
// Lists `faults`, the first few of so many.
void name_faults(std::span<const Event> faults, int of, Message& message);
// That `source` is failing, or that it has recovered.
[[nodiscard]] Message source_message(const Config& config, const Project& project,
                                     const SourceState& source, Instant now);
[[nodiscard]] Message test_message(const std::string& project, Instant now);

}  // namespace regroup
