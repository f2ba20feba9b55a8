#pragma once

#include "daemon/advisor/call_rules.hpp"

// The part of the rules that applies while a call is open: its reminders and its endings.
namespace regroup {

inline constexpr std::chrono::seconds longest_cooldown = std::chrono::weeks{1};

// `state` must have a call.
[[nodiscard]] Step continue_call(AdvisorState& state, const Facts& facts, const Project& project,
                                 Instant now);
// Forgets the call, if there is one, and begins the cooldown after it.
void close_call(AdvisorState& state, Instant now);

}  // namespace regroup
