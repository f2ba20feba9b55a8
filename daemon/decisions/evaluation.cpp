#include "daemon/decisions/evaluation.hpp"

#include <algorithm>
#include <cmath>

#include "daemon/store/event_reader.hpp"
#include "daemon/store/event_writer.hpp"
#include "daemon/store/outbox.hpp"
#include "daemon/wording/call_update.hpp"
#include "daemon/wording/digest_message.hpp"
#include "daemon/wording/messages.hpp"

namespace regroup {
namespace {

void post(Database& database, const Project& project, ProjectId id, Message message,
          Evaluation& evaluation) {
  enqueue(database, id, message, project.notify);
  evaluation.messages.push_back(std::move(message));
}

std::optional<Instant> earlier(std::optional<Instant> a, std::optional<Instant> b) {
  return a && b ? std::min(a, b) : std::max(a, b);
}

// The fit moves a little with every poll, which is not worth a line in the history.
bool is_same_threshold(std::optional<double> a, std::optional<double> b) {
  constexpr double least_change = 0.001;
  return a && b
             ? whole_threshold(*a) == whole_threshold(*b) && std::abs(*a - *b) <= least_change * *a
             : a == b;
}

// When the team should hear of the sources that are failing. Where they hold back a call, it hears
// even if such reports are off.
std::optional<Instant> failure_report_due(const Project& project, const StoredProject& stored) {
  std::optional<Instant> due;
  for (const SourceState& source : stored.sources) {
    std::optional<Seconds> after = project.alerts.stale_after;
    if (!after && (!source.synced || stored.state.holds_back_a_call())) after = usual_stale_after;
    if (after && source.failing_since && !source.reported_failing)
      due = earlier(due, *source.failing_since + std::chrono::ceil<std::chrono::seconds>(*after));
  }
  return due;
}

// When to look again at sources whose failure or recovery has not been reported.
std::optional<Instant> next_source_report(const Project& project, const StoredProject& stored,
                                          Instant now) {
  std::optional<Instant> due = failure_report_due(project, stored);
  const bool has_recovered = std::any_of(
      stored.sources.begin(), stored.sources.end(),
      [](const SourceState& source) { return source.reported_failing && !source.failing_since; });
  if (has_recovered && !project.may_speak(now)) due = now;
  return due ? std::optional(project.next_time_to_speak(std::max(*due, now))) : due;
}

// An outage of many sources is one message, and so is its end. So a report takes in every source
// that is failing by then, and a recovery waits for the polls of the others.
std::vector<SourceState> sources_to_report(const Project& project, const StoredProject& stored,
                                           bool being_polled, Instant now) {
  if (!project.may_speak(now)) return {};
  std::vector<SourceState> failed;
  std::vector<SourceState> recovered;
  bool more_may_recover = false;
  for (const SourceState& source : stored.sources) {
    if (source.failing_since && !source.reported_failing) failed.push_back(source);
    if (!source.failing_since && source.reported_failing) recovered.push_back(source);
    more_may_recover |= being_polled && source.failing_since && source.reported_failing;
  }
  if (!recovered.empty() && !more_may_recover) return recovered;
  return failure_report_due(project, stored).value_or(Instant::max()) <= now
             ? failed
             : std::vector<SourceState>{};
}

void report_sources(Database& database, const Config& config, const Project& project,
                    StoredProject& stored, bool being_polled, Instant now, Evaluation& evaluation) {
  const std::optional<Recommendation> last = last_recommendation(database, stored.id);
  for (std::vector<SourceState> sources;
       !(sources = sources_to_report(project, stored, being_polled, now)).empty();) {
    for (const SourceState& source : sources)
      note_reported(database, source.id, !source.reported_failing);
    stored.sources = load_sources(database, project).sources;
    Message message = source_message(config, project, sources, now);
    if (last) {
      message.faults = last->faults;
      message.threshold = last->threshold;
      message.recommendation = static_cast<long long>(last->id);
    }
    if (std::none_of(stored.sources.begin(), stored.sources.end(),
                     [](const SourceState& any) { return any.reported_failing; })) {
      supersede(database, stored.id, MessageEvent::stale, now);
    }
    post(database, project, stored.id, std::move(message), evaluation);
  }
}

// Sends the ending that came outside working hours once they begin, with the facts of that moment.
void send_held_ending(Database& database, const Config& config, const Project& project,
                      Snapshot& snapshot, Instant now, Evaluation& evaluation) {
  std::optional<HeldEnding>& held = snapshot.advice.state.held_ending;
  if (!held || !project.may_speak(now)) return;
  WorkList work(database, project, snapshot, now);
  post(database, project, snapshot.stored.id,
       held_ending_message(config, project, snapshot.advice, *held, work, now), evaluation);
  held.reset();
}

Evaluation try_evaluation(Database& database, const Config& config, const Project& project,
                          Instant now, bool being_polled) {
  StoredProject stored = load_project(database, project);
  History outline = outline_history(project, stored, config.poll_interval, now);
  outline.being_polled = being_polled;
  const bool lacks_outlook =
      outline.synced && !stored.state.outlook.backlog;  // As after an upgrade.
  const bool changed =
      needs_advice(project, outline, stored.state, now) || lacks_outlook || !stored.error.empty();
  Evaluation evaluation;
  if (changed || !sources_to_report(project, stored, being_polled, now).empty()) {
    Transaction transaction(database, Transaction::Kind::durable);
    // One step can make way for another, as a call's ending does for the planning's comparison.
    for (bool again = changed; again; again = stored.state.next_evaluation == now) {
      const Snapshot after =
          evaluate_project(database, config, project, now, evaluation, being_polled);
      stored = after.stored;
      if (after.advice.step.kind == Step::Kind::none) break;
    }
    report_sources(database, config, project, stored, being_polled, now, evaluation);
    if (!stored.error.empty()) save_error(database, project.name, "");
    transaction.commit();
  }
  evaluation.again_at = earlier(next_source_report(project, stored, now),
                                outline.synced ? stored.state.next_evaluation : std::nullopt);
  if (stored.state.held_ending && !project.may_speak(now))
    evaluation.again_at = earlier(evaluation.again_at, project.next_time_to_speak(now));
  return evaluation;
}

}  // namespace

RecommendationId record_advice(Database& database, const Project& project, const Snapshot& snapshot,
                               Step::Kind event, Instant now) {
  const Advice& advice = snapshot.advice;
  Recommendation next{.at = now,
                      .release = advice.position.release,
                      .faults = advice.faults(),
                      .threshold = advice.threshold_value(),
                      .state = advice.project_state(),
                      .event = event};
  if (project.weights) next.weight = advice.count.weight;
  if (const std::optional<Call>& call = advice.state.call)
    next.progress = {call->progress.listed, call->progress.remaining, call->progress.dismissed};
  if (advice.step.ended && event != Step::Kind::none) {
    next.progress = advice.step.ended->progress;
    next.ending = advice.step.ending;
  }
  const std::optional<Recommendation> last = last_recommendation(database, snapshot.stored.id);
  if (event == Step::Kind::none && last && last->release == next.release &&
      last->faults == next.faults && last->weight == next.weight &&
      is_same_threshold(last->threshold, next.threshold) && last->state == next.state &&
      (!next.progress || last->progress == next.progress)) {
    return last->id;
  }
  return add_recommendation(database, snapshot.stored.id, next, explain(project, advice, now));
}

void record_ending(Database& database, const Project& project, const Snapshot& snapshot,
                   const AdvisorState& before, Ending ending, Instant now) {
  const ProjectId id = snapshot.stored.id;
  WorkList work(database, project, snapshot, now);
  add_past_call(database, id, before, ending, now);
  if (before.call)
    save_call_update(database, before.call->thread,
                     ended_call_update(project, *before.call, ending, work, now), now);
  for (const MessageEvent event :
       {MessageEvent::coordinate, MessageEvent::reminder, MessageEvent::warning})
    supersede(database, id, event, now);
}

Snapshot evaluate_project(Database& database, const Config& config, const Project& project,
                          Instant now, Evaluation& evaluation, bool being_polled) {
  register_project(database, project);
  Snapshot snapshot = take_snapshot(database, config, project, now, being_polled);
  if (!snapshot.history.synced) return snapshot;
  Advice& advice = snapshot.advice;
  const ProjectId id = snapshot.stored.id;
  send_held_ending(database, config, project, snapshot, now, evaluation);
  if (advice.state.holds_back_a_call()) {
    save_advisor_state(database, id, snapshot.stored.state = advice.state);
    return snapshot;
  }
  const Step::Kind step = advice.step.kind;
  const RecommendationId recommendation = record_advice(database, project, snapshot, step, now);
  if (advice.step.ended) {
    AdvisorState before = snapshot.stored.state;
    before.call = advice.step.ended;
    record_ending(database, project, snapshot, before, *advice.step.ending, now);
    save_as_backlog(database, advice.moved_to_backlog, now);
  }
  WorkList work(database, project, snapshot, now);
  if (advice.step.ended && !project.may_speak(now)) {
    advice.state.held_ending = {advice.step, now, static_cast<std::int64_t>(recommendation)};
  } else if (step != Step::Kind::none) {
    Message message = step == Step::Kind::digest
                          ? digest_message(config, project, snapshot, work, now)
                          : step_message(config, project, advice, work, now);
    message.recommendation = static_cast<long long>(recommendation);
    if (step == Step::Kind::coordinate) advice.state.call->thread = message.id;
    for (const MessageEvent overtaken :
         {MessageEvent::reminder, MessageEvent::warning, MessageEvent::digest}) {
      if (step != Step::Kind::digest || overtaken == MessageEvent::digest)
        supersede(database, id, overtaken, now);
    }
    post(database, project, id, std::move(message), evaluation);
  }
  if (const std::optional<Call>& call = advice.state.call)
    save_call_update(database, call->thread, open_call_update(project, advice, work, now), now);
  const std::optional<Forecast> next = forecast(project, advice, now);
  advice.state.outlook = {advice.count.backlog, static_cast<int>(work.urgent().size()),
                          advice.last_event, next ? std::optional(next->at) : std::nullopt};
  save_advisor_state(database, id, advice.state);
  snapshot.stored.state = advice.state;

  return snapshot;
}

Evaluation evaluate_if_changed(Database& database, const Config& config, const Project& project,
                               Instant now, bool being_polled) {
  Evaluation evaluation;
  const std::optional<std::string> error =
      error_of([&] { evaluation = try_evaluation(database, config, project, now, being_polled); });
  if (!error) return evaluation;
  Transaction transaction(database, Transaction::Kind::repeatable);
  const bool is_new = register_project(database, project).error != *error;
  if (is_new) save_error(database, project.name, *error);
  transaction.commit();
  return {.error = error, .error_is_new = is_new, .again_at = now + std::chrono::minutes{5}};
}

}  // namespace regroup
