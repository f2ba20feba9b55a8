#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

enum class EventId : std::int64_t {};   // Rises in the order in which events were first stored.
enum class Revision : std::int64_t {};  // Rises with each change to a project's events.

// So many faults that leave a source at once, without being closed, are no coincidence.
inline constexpr int least_mass_removal = 3;

// How a call ended. `clear` is the all clear of a database in format 1.
enum class Ending { clear, done, withdrawal, fixed, partly, lapsed };
constexpr auto names_of(Ending /*tag*/) {
  return name_table("clear", "done", "withdrawal", "fixed", "partly", "lapsed");
}

// How far the team has come with a call's list.
struct Progress {
  int listed = 0;
  int remaining = 0;
  int dismissed = 0;                    // Of the closed ones, those that ended without a fix.
  std::optional<double> listed_weight;  // Both are unset unless weights are set.
  std::optional<double> remaining_weight;
  int invalid = 0;  // Of the dismissed ones, those that were never real, such as duplicates.
  double invalid_weight = 0;

  [[nodiscard]] int closed() const { return listed - remaining; }
  [[nodiscard]] double closed_weight() const {
    return listed_weight ? *listed_weight - *remaining_weight : closed();
  }
  [[nodiscard]] double real_weight() const {
    return listed_weight ? *listed_weight - invalid_weight : listed - invalid;
  }
  // Whether at most 1/`parts` of the list's real faults is open. Goes by weight, if they have any.
  [[nodiscard]] bool has_left_at_most(int parts) const {
    return listed_weight && real_weight() > 1e-9
               ? parts * *remaining_weight <= real_weight() * (1 + 1e-9)
               : parts * remaining <= listed - invalid;
  }
  [[nodiscard]] bool half_closed() const { return has_left_at_most(2); }
  [[nodiscard]] bool all_but_a_tenth_closed() const { return has_left_at_most(10); }
  bool operator==(const Progress&) const = default;
};

// A call that has ended, or a "done" that came without one.
struct PastCall {
  Instant from;
  Instant to;
  Ending ending = Ending::done;
  std::optional<Progress> progress;  // Unset where there was no list.

  [[nodiscard]] bool is_done_without_a_call() const {
    return !progress && from == to && ending == Ending::done;
  }
};

// All that the advisor knows of a project. Each list is in order of time.
struct History {
  struct Release {
    Instant at;
    Revision revision{};
  };
  // How far a fault's source can be trusted to have told of its closing.
  enum class Reading { current, overdue, failing, half_read };
  // Why a source is stale: its `max_age` has passed before any push, or after one, or it fails.
  enum class Staleness { unused, outdated, failing };
  struct Fault {
    EventId id{};
    Instant opened;
    std::optional<Instant> closed;
    Revision revision{};                // The revision at which it last became open.
    bool closing = false;               // An unfinished poll saw it closed.
    bool dismissed = false;             // It ended without a fix.
    bool invalid = false;               // It was closed as a duplicate, or as no fault at all.
    bool vanished = false;              // It left its source unclosed, together with others.
    std::optional<Instant> backlogged;  // When a call's ending moved it to the backlog.
    EventId imported_as{};  // The imported row that stood for it until it was polled, if any.
    double weight = 1;
    int grade = -1;  // An index into `grades`, or -1 for the default weight.
    Reading reading = Reading::current;
    bool urgent = false;

    // Urgent faults are named first, then the heaviest, then the oldest.
    [[nodiscard]] bool is_named_before(const Fault& other) const {
      return std::tie(other.urgent, other.weight, opened, id) <
             std::tie(urgent, weight, other.opened, other.id);
    }
  };
  // A time for which a fault was closed, before it was reopened.
  struct ClosedSpell {
    EventId fault{};
    Instant closed;
    Instant reopened;
  };

  std::vector<Release> releases;
  std::vector<Fault> faults;
  std::vector<ClosedSpell> spells;
  std::vector<Fault> removed;  // Deleted or relabelled at the time `closed`. In no order.
  std::vector<PastCall> calls;
  std::vector<std::string> grades;      // The priorities and labels that have given a weight.
  std::vector<std::string> unweighted;  // The priorities that matched no weight.

  std::optional<Instant> start;  // Unset: everything counts.
  std::optional<int> modules;
  Revision revision{};
  EventId newest_event{};
  bool synced = true;  // Every source has finished its first sync.
  bool stale = false;
  Staleness staleness = Staleness::failing;    // The gravest cause, if it is stale.
  bool being_polled = false;                   // A slow source has yet to answer.
  std::vector<Reading> readings;               // One for each source.
  bool overdue = false;                        // A source of faults has missed its poll.
  Instant faults_polled_at = Instant::max();   // Every source of faults has answered since.
  Instant faults_written_at = Instant::max();  // Every one with `max_age` has been written since.
  // All faults come from servers or sources with `max_age`, so a silence up to both of those times
  // is real. Any other file, or an import, may simply be old.
  bool silence_is_data = false;
  // A first sync reads only so far back. Of the older faults, it brings just the open ones.
  std::optional<Instant> whole_since;

  // A source that has never had anything makes no count doubtful.
  [[nodiscard]] bool count_is_stale() const { return stale && staleness != Staleness::unused; }
  // The past calls in which the team can be taken to have stopped for its faults.
  [[nodiscard]] std::vector<PastCall> coordinations() const;
  // Both are unset for a history without events. A closing is an event too.
  [[nodiscard]] std::optional<Instant> first_event() const;
  [[nodiscard]] std::optional<Instant> last_event() const;
  // Where the fits end. A report that was closed as never real says nothing about how faults come
  // and go, so it does not count as an event here.
  [[nodiscard]] std::optional<Instant> observed_until() const;
};

// One change to the count of releases or of open faults.
struct Change {
  enum class Kind { opening, closing, reopening, release };

  Instant at;
  Kind kind = Kind::release;
  std::size_t index = 0;  // Into the history's faults or releases.
};

// The whole history as it happened, from which the count at any time can be rebuilt.
[[nodiscard]] std::vector<Change> changes_of(const History& history);

}  // namespace regroup
