#pragma once

#include <optional>

#include "connectors/base/names.hpp"
#include "daemon/advisor/replay.hpp"

namespace regroup {

// Calibration needs a history long enough for this many calls.
inline constexpr int least_cycles_to_calibrate = 3;

// A replay at one price of a stop.
struct Pace {
  double switch_hours = 0;
  Replay replayed;
  std::optional<Hours> every;  // The mean working time to a call; unset if there was none.
  double cost = 0;             // Modelled person-hours, at that price.
  double cost_at_present_prices = 0;
};

struct Calibration {
  enum class Outcome { found, too_short, no_price };

  Outcome outcome = Outcome::too_short;
  Hours wanted{0};
  Hours usable{0};              // The working time replayed, less that spent learning.
  std::optional<Pace> present;  // This and `nearest` are unset if the history is too short.
  std::optional<Pace> nearest;
};

constexpr auto names_of(Calibration::Outcome /*tag*/) {
  return name_table("found", "too_short", "no_price");
}

// Searches for the price of a stop at which a replay from `from` calls about once in `every` of
// working time. A price that it finds has two significant digits, and replays to the same dates.
[[nodiscard]] Calibration calibrate(const Project& project, const History& history, Instant from,
                                    Hours every);

}  // namespace regroup
