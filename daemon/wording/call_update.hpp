#pragma once

#include <span>

#include "daemon/config/config.hpp"
#include "daemon/store/posts.hpp"

// Updates to a call's message, and the ways to answer the call in each channel.
namespace regroup {

// `open_faults` are the first few of the call's listed faults that are still open.
[[nodiscard]] CallUpdate open_call_update(const Project& project, const Call& call,
                                          std::span<const Event> open_faults, Instant now);
[[nodiscard]] CallUpdate ended_call_update(const Project& project, const Call& call, Ending ending,
                                           Instant now);

// A short message that says what an edit would have shown. `event` is acknowledged, ended or
// reopened.
[[nodiscard]] Message call_notice(const Project& project, const CallMessage& call,
                                  MessageEvent event, Instant now);

// Adds the ways to answer that a reader of `channel` has. `root` is the call's post in that
// channel.
void offer_answers(Message& message, const Config& config, const Channel& channel,
                   const ThreadRoot& root = {});

}  // namespace regroup
