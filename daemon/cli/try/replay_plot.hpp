#pragma once

#include <iosfwd>

#include "daemon/advisor/replay.hpp"

namespace regroup::trial {

// Draws the replayed count over time, with a mark under each call. Takes eight lines, or none if no
// fault was ever counted.
void print_replay_plot(std::ostream& out, const Replay& replayed, const Project& project);

}  // namespace regroup::trial
