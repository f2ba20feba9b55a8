#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "daemon/advisor/history.hpp"
#include "daemon/config/project.hpp"

namespace regroup {

// From "coordinate now" to its ending.
struct Call {
  Instant opened;
  double threshold = 0;  // The threshold and the count when the call opened.
  int faults = 0;
  std::vector<EventId> list;  // The faults that were counted then.
  Progress progress;          // As of the last evaluation.
  bool final = false;
  bool standing_backlog = false;
  bool quiet = false;  // It has no reminders, except after an ack or a snooze.
  std::optional<Instant> acknowledged;
  std::optional<Instant> snoozed_until;
  std::optional<Instant> last_snooze_end;
  std::string answered_by;  // Who gave the latest answer.
  Instant last_alert;
  double faults_at_last_alert = 0;
  std::string weights_version;
  std::optional<Instant> reweighed;  // When the weights were last edited.
  int reminders = 0;
  std::string thread;       // The id of its first message.
  bool for_sprint = false;  // It came at a planning.
};

// Where counting began after a "done". Faults that were opened earlier, or already known, are
// backlog.
struct Baseline {
  std::optional<Instant> at;
  EventId known_through{};
};

// The time after a long call, in which no other opens.
struct Cooldown {
  Instant from;
  Instant until;
  bool crossed = false;  // The count has met the threshold, and waits to be called.
};

struct Step {
  enum class Kind { none, coordinate, reminder, warning, clear, withdrawal, digest };

  Kind kind = Kind::none;
  std::optional<Call> ended;
  std::optional<Ending> ending;  // Set together with `ended`.
  int vanished = 0;  // The listed faults whose vanishing withdrew the call, if that did.
  int invalid = 0;   // The same for those that were never real.
  bool not_this_sprint = false;  // A snooze until the next planning withdrew the call.
  int moved_to_backlog = 0;
};

constexpr auto names_of(Step::Kind /*tag*/) {
  return name_table("", "coordinate", "reminder", "warning", "clear", "withdrawal", "digest");
}

// A call that ended outside working hours. Its message is worded when it can go out.
struct HeldEnding {
  Step step;
  Instant at;
  std::int64_t recommendation = 0;
};

// Figures that the overview and the metrics show without reading any event. No rule goes by them.
struct Outlook {
  std::optional<int> backlog;
  std::optional<int> urgent;  // Those of the backlog too.
  std::optional<Instant> last_event;
  std::optional<Instant> next_call;
};

// What the advisor keeps from one evaluation to the next.
struct AdvisorState {
  std::optional<Call> call;
  Baseline baseline;
  std::optional<Cooldown> cooldown;
  bool last_call_lapsed = false;
  bool last_release_compared = false;
  bool release_needs_recheck = false;  // A release was compared with an incomplete count.
  // Set while a call is ready to open or to end, but waits for a poll that could contradict that.
  std::optional<Instant> deferred_since;
  bool warned = false;
  std::optional<Instant> snoozed_until;  // No call opens before this, except the final call.
  // The count has met the threshold, or the warning's level, while the team was not to be told.
  bool call_waits = false;
  bool warning_waits = false;
  std::optional<HeldEnding> held_ending;
  // The plannings or weekly comparisons up to this time have been dealt with, and so have the
  // digests.
  std::optional<Instant> compared_through;
  std::optional<Instant> digested_through;

  // What the last evaluation saw.
  Revision revision{};
  std::string count_version;
  std::string model_version;
  std::string alerts_version;
  double faults = 0;
  std::optional<double> threshold;
  bool stale = false;
  Outlook outlook;
  Instant evaluated_at;
  std::optional<Instant> next_evaluation;  // When the passing of time alone may change something.

  [[nodiscard]] bool holds_back_a_call() const { return deferred_since && !call; }
};

// The project as it stands, as far as the rules of a call care.
struct Facts {
  double faults = 0;             // Counts and thresholds here are by weight.
  double faults_to_compare = 0;  // Leaves out faults that came after the release.
  double unconfirmed = 0;        // The part of those whose source is failing.
  bool half_read = false;  // A poll under way may be about to close some of the counted faults.
  std::optional<double> threshold;
  std::optional<double> last_release_threshold;  // Set from the last planned release on.
  bool new_fault = false;
  bool new_release = false;
  bool fit_has_moved = false;  // By any event, a closing too, or by days of silence.
  bool compares_weekly = false;
  bool has_cost_a_stop = false;  // Carrying the counted faults has cost as much as a stop would.
  bool has_news = false;  // A fault was opened or closed in the week that a digest would cover.
  Progress progress;      // On the open call's list.
  std::optional<Instant> last_closing;  // When a listed fault was last closed.
  int vanished = 0;  // Listed faults that left their source unclosed, many at once.
  bool stale = false;
  bool only_outdated = false;  // `max_age` is the only reason for `stale`.
  bool may_lack_faults = false;
  bool awaits_poll = false;  // A poll is under way or overdue, so the call may not end yet.
  bool may_be_standing_backlog = false;  // No call came before, and no start keeps old faults out.

  bool model_settings_changed = false;
};

// Whether a count calls for a coordination.
[[nodiscard]] inline bool reaches(double faults, double threshold) {
  return faults > 0 && faults >= threshold;
}
// The least count that does, which is how people read a threshold.
[[nodiscard]] inline double whole_threshold(double threshold) {
  return std::max(1.0, std::ceil(threshold));
}

// The one threshold that people are shown. A call keeps the threshold that it opened at, although
// the fit moves on.
[[nodiscard]] inline std::optional<double> threshold_in_force(const std::optional<Call>& call,
                                                              std::optional<double> threshold) {
  return call ? call->threshold : threshold;
}

// The rules of a call: moves `state` on by one evaluation, and says what happened. Pure. The
// caller gives a new call its list and its plain count, and moves faults to the backlog as the
// ending asks.
[[nodiscard]] Step advance(AdvisorState& state, const Facts& facts, const Project& project,
                           Instant now);

// The team's answers.
void acknowledge(Call& call, Instant now);
// Snoozes the open call, or else keeps new calls away.
void snooze(AdvisorState& state, Instant until);
void cancel_snooze(AdvisorState& state, Instant now);
// Ends the call, if there is one, and moves the open faults before `baseline` to the backlog.
void start_afresh(AdvisorState& state, const Baseline& baseline, Instant now);

}  // namespace regroup
