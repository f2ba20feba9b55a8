#pragma once

#include <string>

#include "connectors/channels/message.hpp"
#include "daemon/review/snapshot.hpp"

// The words of every message. Each gets a new id.
namespace regroup {

// For a step that is a call, a reminder, a warning or an all clear.
[[nodiscard]] Message step_message(Database& database, const Config& config, const Project& project,
                                   const Advice& advice, Instant now);
// That `source` is failing, or that it has recovered.
[[nodiscard]] Message source_message(const Config& config, const Project& project,
                                     const SourceState& source, Instant now);
[[nodiscard]] Message test_message(const std::string& project, Instant now);

// `text` as one word of a shell command.
[[nodiscard]] std::string shell_word(const std::string& text);

}  // namespace regroup
