#pragma once

#include <array>
#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "policy/hours.hpp"

namespace regroup::estimator {

using Instant = std::chrono::sys_seconds;

// When a team works. Immutable and cheap to copy.
class Calendar {
 public:
  struct Rules {
    std::string time_zone = "UTC";
    std::array<bool, 7> days{true, true, true, true, true, true, true};  // From Monday.
    // On the local clock. A shift that closes at or before it opens ends on the next day, and
    // belongs to the day on which it began.
    std::chrono::minutes opens{0};
    std::chrono::minutes closes{0};
    std::vector<std::chrono::local_days> holidays;
  };

  struct Shift {
    Instant begins;
    Instant ends;
  };

  // Round the clock.
  Calendar();
  // Throws std::invalid_argument for an unknown time zone or a week without a working day.
  explicit Calendar(Rules rules);

  [[nodiscard]] const Rules& rules() const;
  [[nodiscard]] bool round_the_clock() const;
  [[nodiscard]] Hours day() const;
  [[nodiscard]] Hours week() const;

  // Working time from one instant to a later one; zero if it is not later.
  [[nodiscard]] Hours between(Instant from, Instant to) const;
  // The first instant by which `work` has passed since `from`.
  [[nodiscard]] Instant after(Instant from, Hours work) const;
  // `at` itself during working hours, else the start of the next shift.
  [[nodiscard]] Instant next_working(Instant at) const;
  // The local midnight that begins the Monday at or before `at`.
  [[nodiscard]] Instant week_start(Instant at) const;
  // The shifts that overlap [from, to], in order and cut to begin no earlier than `from`.
  [[nodiscard]] std::vector<Shift> shifts(Instant from, Instant to) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// Turns many instants in [origin, end] into working hours since `origin`. An instant outside
// working hours gets the reading at which the last shift ended.
class WorkClock {
 public:
  WorkClock(const Calendar& calendar, Instant origin, Instant end);

  [[nodiscard]] Hours read(Instant at) const;

 private:
  std::vector<Calendar::Shift> shifts_;
  std::vector<std::chrono::seconds> before_;  // The work done before each shift.
};

}  // namespace regroup::estimator
