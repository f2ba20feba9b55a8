#pragma once

#include <chrono>
#include <optional>
#include <string_view>

// systemd's notification protocol, as sd_notify(3) describes it. It is one datagram, and libsystemd
// would add five compression and cryptography libraries to every installation.
namespace regroup {

// Sends a state such as "READY=1". Does nothing outside systemd.
void notify_systemd(std::string_view state);

// How long systemd waits for "WATCHDOG=1" before it restarts this process, if it does.
[[nodiscard]] std::optional<std::chrono::microseconds> watchdog_timeout();

}  // namespace regroup
