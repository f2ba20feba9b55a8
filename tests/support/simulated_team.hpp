#pragma once

#include <random>
#include <span>

#include "daemon/advisor/history.hpp"
#include "policy/hours.hpp"

namespace regroup {

// A seeded team whose true parameters are known. It works round the clock.
class SimulatedTeam {
 public:
  struct Habits {
    double faults_per_week = 10;
    double beta = 0;               // Per hour, on the faults since the last coordination.
    double fixed_quickly = 0;      // The share closed within days anyway.
    double releases_per_week = 7;  // May be zero.
    double gap_shape = 1;          // Below 1, releases come in bursts.
  };

  SimulatedTeam(const Habits& habits, unsigned seed);

  // Adds what happens in that time to the history, as one revision.
  void work(Hours time);
  // Closes the open faults one by one over `time`, while new ones go on arriving.
  void coordinate(Hours time);

  // Plans to close these faults at random moments of `time`, which begins after `delay`.
  void plan_to_fix(std::span<const EventId> faults, Hours delay, Hours time);

  [[nodiscard]] Instant now() const { return instant(hours_); }
  [[nodiscard]] int open_faults() const;

  Habits habits;
  History history;

 private:
  static Instant instant(double hours);
  double draw(double mean) { return std::exponential_distribution(1 / mean)(random_); }
  double release_gap();

  std::mt19937_64 random_;
  double hours_ = 0;
  double next_release_;
  std::size_t first_open_ = 0;
  std::vector<double> closings_;  // For each fault, when it will be closed.
};

}  // namespace regroup
