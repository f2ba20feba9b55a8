#pragma once

#include "connectors/channels/work_item.hpp"
#include "daemon/store/outbox.hpp"
#include "daemon/store/snapshot.hpp"

namespace regroup {

// Where a project stands: what `status` prints and the page shows. What is unknown is unset.
struct Status {
  struct SourceHealth {
    SourceState state;
    std::optional<Instant> resumes;
    std::vector<std::string> notes;  // What the source skipped or repaired.
    bool takes_pushes = false;
  };
  // A channel's trouble since its last delivered message.
  struct Undelivered {
    Delivery delivery;
    std::optional<Instant> next_attempt;
  };
  // A channel in which the reactions to the open call cannot be read.
  struct UnreadAnswers {
    std::string channel;
    Instant since;
    std::string detail;
  };

  std::string project;
  State state = State::learning;
  std::optional<int> releases;
  std::optional<int> faults;
  std::optional<double> weight;  // The faults' total weight, if weights are set.
  std::vector<WeightShare> shares;
  std::vector<std::string> unweighted;
  std::optional<int> backlog;
  std::optional<int> urgent_faults;  // Those of the backlog too.
  std::vector<WorkItem> urgent;      // The first few of them.
  std::optional<double> threshold;
  bool stale = false;
  Explanation explanation;
  bool any_time = true;
  std::optional<Instant> counting_since;
  std::optional<Call> call;
  bool announced = false;  // The daemon has stored that call.
  std::optional<Instant> lapses_at;
  std::optional<Instant> oldest_counted;
  std::optional<PastCall> last_call;
  std::optional<Instant> rest_until;
  std::optional<Instant> snoozed_until;  // Of the open call, or else of the project.
  std::optional<Instant> next_planning;
  std::optional<Instant> no_call_before;  // Set if no call could open at this moment.
  std::optional<Instant> start;
  std::optional<Instant> last_event;
  bool silence_is_data = false;
  std::optional<RecommendationId> recommendation;
  bool synced = false;
  std::vector<SourceHealth> sources;
  std::vector<Undelivered> undelivered;
  std::vector<UnreadAnswers> unread_answers;
  bool daemon_running = false;
  bool held_back = false;  // A call would open, but the count is not certain.
  std::string error;       // Why the project cannot be evaluated, if it cannot.

  [[nodiscard]] bool has_data() const { return !sources.empty() || last_event; }
};

[[nodiscard]] Status status_of(Database& database, const Project& project, const Snapshot& snapshot,
                               Instant now);
// The same from the database. A project that cannot be evaluated gets a status with its `error`.
[[nodiscard]] Status load_status(Database& database, const Config& config, const Project& project,
                                 Instant now);

}  // namespace regroup
