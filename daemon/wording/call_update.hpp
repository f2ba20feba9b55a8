#pragma once

#include "daemon/config/config.hpp"
#include "daemon/report/work_list.hpp"
#include "daemon/store/posts.hpp"

// Updates to a call's message, and the ways to answer the call in each channel.
namespace regroup {

[[nodiscard]] CallUpdate open_call_update(const Project& project, const Advice& advice,
                                          WorkList& work, Instant now);
[[nodiscard]] CallUpdate ended_call_update(const Project& project, const Call& call, Ending ending,
                                           WorkList& work, Instant now);

// A short message that says what an edit would have shown. `event` is acknowledged, ended or
// reopened.
[[nodiscard]] Message call_notice(const Project& project, const CallMessage& call,
                                  MessageEvent event, Instant now);

// Adds the ways to answer that a reader of `channel` has. `root` is the call's post in that
// channel.
void offer_answers(Message& message, const Config& config, const Channel& channel,
                   const ThreadRoot& root = {});

}  // namespace regroup
