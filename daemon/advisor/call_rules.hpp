#pragma once

#include <optional>
#include <string>

#include "daemon/advisor/history.hpp"
#include "daemon/config/project.hpp"

namespace regroup {

inline constexpr int free_reminders = 3;
inline constexpr int quiet_working_days = 3;

// From the call to coordinate until the team is done.
struct Call {
  Instant opened;
  double threshold = 0;  // At its opening, as are the faults.
  int faults = 0;
  bool final = false;
  bool acknowledged = false;
  std::optional<Instant> snoozed_until;
  Instant last_alert;
  int faults_at_last_alert = 0;
  int reminders = 0;
  std::string thread;  // The id of its first message.
};

// Where counting begins. Faults that were opened earlier, or already known, are the backlog.
struct Baseline {
  std::optional<Instant> at;
  EventId known_through{};
};

// What the advisor keeps from one judgement to the next.
struct Memory {
  std::optional<Call> call;
  Baseline baseline;
  bool last_release_judged = false;
  bool release_in_doubt = false;  // It was compared with a count that may have lacked faults.
  bool warned = false;

  // What was last judged.
  Revision revision{};
  std::string count_version;
  std::string model_version;
  std::string alerts_version;
  int faults = 0;
  std::optional<double> threshold;
  bool stale = false;
  Instant judged_at;
  std::optional<Instant> judge_again_at;  // When the passing of time alone may change something.
};

// The project as it stands, as far as the call rules care.
struct Facts {
  int faults = 0;
  int faults_to_compare = 0;  // Fewer, where some came after the release or are being closed.
  std::optional<double> threshold;
  std::optional<double> last_release_threshold;  // Set from the last planned release on.
  bool new_fault = false;
  bool new_release = false;
  std::optional<Instant> last_closing;  // Of a counted fault.
  bool stale = false;
  bool may_lack_faults = false;
  bool count_settings_changed = false;
  bool model_settings_changed = false;
  EventId newest_event{};
};

struct Step {
  enum class Kind { none, coordinate, reminder, warning, clear, withdrawal };

  Kind kind = Kind::none;
  std::optional<Call> ended;
};

constexpr auto names_of(Step::Kind /*tag*/) {
  return name_table("", "coordinate", "reminder", "warning", "clear", "withdrawal");
}

// Whether a count calls for a coordination.
[[nodiscard]] inline bool reaches(int faults, double threshold) {
  return faults >= 1 && faults >= threshold;
}

// The call rules: moves `memory` on by one judgement, and says what happened. Pure.
[[nodiscard]] Step advance(Memory& memory, const Facts& facts, const Project& project, Instant now);

// Ends the call, if there is one, and moves all open faults to the backlog.
void start_afresh(Memory& memory, EventId newest_event, Instant now);

}  // namespace regroup
