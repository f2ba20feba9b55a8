#pragma once

#include <span>

#include "daemon/config/config.hpp"
#include "daemon/store/posts.hpp"

// A call's own message as time goes on, and how it can be answered in each channel.
namespace regroup {

// `open_faults` are the first few that are left of its list.
[[nodiscard]] CallUpdate open_call_update(const Project& project, const Call& call,
                                          std::span<const Event> open_faults, Instant now);
[[nodiscard]] CallUpdate ended_call_update(const Project& project, const Call& call, Ending ending,
                                           Instant now);

// Offers only the ways to answer that a reader of `channel` has; the command line, if there is no
// other. `watched` says that the call's own message stands there.
void offer_answers(Message& message, const Config& config, const Channel& channel, bool watched);

}  // namespace regroup
