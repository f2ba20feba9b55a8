#include "daemon/advisor/advisor.hpp"

#include <algorithm>

#include "daemon/advisor/adjustment.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/digest.hpp"
#include "policy/no_answer.hpp"

namespace regroup {
namespace {

// A milestone's size is a setting too.
std::string model_version_of(const Project& project, const History& history) {
  return project.model_version + " " + std::to_string(history.modules.value_or(0));
}

bool has_new_release(const History& history, const AdvisorState& state) {
  return std::any_of(history.releases.begin(), history.releases.end(),
                     [&](const History::Release& release) {
                       return release.at >= history.start && release.revision > state.revision;
                     });
}

// A project whose sources are never all idle must not wait for ever. So the wait is over once
// every source has finished one more poll.
bool has_waited_a_round(const History& history, const AdvisorState& state) {
  return state.deferred_since && history.faults_polled_at > *state.deferred_since;
}

bool awaits_poll(const History& history, const AdvisorState& state) {
  return (history.being_polled || history.overdue) && !has_waited_a_round(history, state);
}

// Whether the step raises an alarm on faults that may have been closed without our knowing. A
// failing source holds back no call that the other sources' faults are enough for.
bool needs_whole_data(const Advice& advice, const Facts& facts) {
  if (advice.step.kind == Step::Kind::warning) return facts.half_read || facts.unconfirmed > 0;
  return advice.step.kind == Step::Kind::coordinate &&
         (facts.half_read ||
          !reaches(facts.faults_to_compare - facts.unconfirmed, advice.state.call->threshold));
}

// A project that goes quiet has no event that could open a call, so it is compared once a week.
bool compares_weekly(const Project& project, const History& history) {
  return history.silence_is_data && !project.growth && project.any_time;
}

std::vector<estimator::FaultLife> counted_lives(const History& history, const Count& count,
                                                const estimator::Timeline& timeline) {
  std::vector<std::size_t> place_in_timeline;
  place_in_timeline.reserve(history.faults.size());
  for (std::size_t next = 0; const History::Fault& fault : history.faults)
    place_in_timeline.push_back(fault.invalid ? next : next++);
  std::vector<estimator::FaultLife> lives;
  lives.reserve(count.places.size());
  for (const std::size_t place : count.places)
    lives.push_back(timeline.faults[place_in_timeline[place]]);
  return lives;
}

std::vector<WeightShare> shares_of(const History& history, const Count& count) {
  std::vector<WeightShare> shares;
  for (const std::size_t place : count.places) {
    const History::Fault& fault = history.faults[place];
    const std::string name = fault.grade < 0 ? "" : history.grades[fault.grade];
    auto share = std::find_if(shares.begin(), shares.end(),
                              [&](const WeightShare& known) { return known.name == name; });
    if (share == shares.end()) share = shares.insert(share, {name, fault.weight});
    ++share->faults;
  }
  std::stable_sort(shares.begin(), shares.end(),
                   [](const WeightShare& a, const WeightShare& b) { return a.weight > b.weight; });
  return shares;
}

void describe_count(const Project& project, const History& history, Advice& advice) {
  const std::vector<std::size_t>& places = advice.count.places;
  advice.oldest_counted.reset();
  if (!places.empty())
    advice.oldest_counted = history.faults[*std::min_element(places.begin(), places.end())].opened;
  if (project.weights) advice.shares = shares_of(history, advice.count);
}

void set_threshold(const Project& project, const History& history,
                   const estimator::Timeline& timeline, Advice& advice, Facts& facts) {
  const policy::Model& model = advice.fit.model;
  if (model.releases && advice.position.release >= *model.releases) {
    // A milestone may have grown until fixing costs more than shipping.
    const double last = model.last_threshold();
    facts.last_release_threshold = last >= 0 ? std::min(last, 1e9) : 1e9;
  }
  advice.no_threshold = advice.fit.missing;
  if (!advice.fit.missing.empty()) return;
  try {
    advice.threshold = find_threshold(model, advice.position, project.any_time);
    if (advice.fit.fault_fit) {
      const std::vector<estimator::FaultLife> open = counted_lives(history, advice.count, timeline);
      const Threshold& found = *advice.threshold;
      const double rolling =
          (found.plan ? find_rolling_threshold(model, advice.position, project.any_time) : found)
              .value();
      advice.threshold->adjust(adjustment_for(advice.fit, {open, timeline.last_event},
                                              advice.position.release, rolling, project.any_time));
      facts.has_cost_a_stop =
          has_cost_a_stop(advice.fit, {open, timeline.last_event}, advice.position.release);
    }
    advice.threshold->sprint_allowance =
        sprint_allowance(project, model.growth, advice.threshold->value());
    facts.threshold = advice.threshold->value();
  } catch (const policy::NoAnswer& error) {
    advice.no_threshold = error.what();
  }
}

}  // namespace

State Advice::project_state() const {
  if (state.call) return state.call->acknowledged ? State::coordinating : State::due;
  return fit.missing.empty() ? State::developing : State::learning;
}

bool is_too_old(const History& history, std::optional<Instant> last_event, Instant now) {
  return !history.silence_is_data && now - last_event.value_or(now) > std::chrono::weeks{13};
}

policy::Position position_of(const Project& project, const History& history) {
  const auto counts = [&](const History::Release& release) { return release.at >= history.start; };
  policy::Position position{
      static_cast<int>(std::count_if(history.releases.begin(), history.releases.end(), counts))};
  if (position.release > 0 && !project.process.phases.empty()) {
    position.elapsed = project.calendar.between(history.start.value_or(*history.first_event()),
                                                history.releases.back().at);
  }
  return position;
}

estimator::Timeline timeline_of(const Project& project, const History& history,
                                const AdvisorState& state) {
  estimator::Timeline timeline{.day = project.calendar.day(), .week = project.calendar.week()};
  const std::optional<Instant> last = history.observed_until();
  if (!last) return timeline;
  const estimator::WorkClock clock(project.calendar,
                                   project.calendar.week_start(*history.first_event()), *last);
  const auto read = [&](std::optional<Instant> at) {
    return at && at <= last ? clock.read(*at) : estimator::never;
  };
  timeline.last_event = read(last);
  timeline.releases.reserve(history.releases.size());
  for (const History::Release& release : history.releases)
    timeline.releases.push_back(read(release.at));
  timeline.faults.reserve(history.faults.size());
  for (const History::Fault& fault : history.faults) {
    if (!fault.invalid)
      timeline.faults.push_back({read(fault.opened), read(fault.closed), fault.weight});
  }
  for (const PastCall& call : history.coordinations()) {
    if (call.from < last) timeline.coordinations.push_back({read(call.from), read(call.to)});
  }
  if (state.call && state.call->opened < last)
    timeline.coordinations.push_back({read(state.call->opened), estimator::never});
  return timeline;
}

Advice advise(const Project& project, const History& history, const AdvisorState& state,
              Instant now) {
  const estimator::Timeline timeline = timeline_of(project, history, state);
  const std::optional<Instant> last_event = history.last_event();
  Advice advice{.fit = fit_growth(project, timeline, history.modules),
                .last_event = last_event,
                .fitted_to = history.silence_is_data
                                 ? std::max(last_event, history.observed_until())
                                 : last_event,
                .data_is_old = is_too_old(history, last_event, now),
                .state = state};
  fit_process(project, timeline, advice.fit);
  // A clock that was set back must not leave new faults uncounted until it catches up.
  if (state.baseline.at > now) advice.state.baseline.at = now;

  Facts facts{
      .fit_has_moved = state.revision != history.revision ||
                       (history.silence_is_data && now - state.evaluated_at > std::chrono::days{1}),
      .compares_weekly = compares_weekly(project, history),
      .has_news = project.alerts.digest && week_in_review(project, history, now).has_news(),
      .stale = history.count_is_stale(),
      .only_outdated = history.staleness == History::Staleness::outdated,
      .may_lack_faults = history.count_is_stale() || history.being_polled,
      .awaits_poll = awaits_poll(history, state),
      .may_be_standing_backlog = !history.start && history.calls.empty(),
      .model_settings_changed = state.model_version != model_version_of(project, history)};
  advice.position = position_of(project, history);
  facts.new_release = has_new_release(history, state) ||
                      (state.release_needs_recheck && advice.position.release > 0);
  advice.count = count_faults(project, history, advice.state, facts);
  advice.position.faults = facts.faults;
  set_threshold(project, history, timeline, advice, facts);
  describe_count(project, history, advice);
  if (!history.synced) return advice;

  advice.step = advance(advice.state, facts, project, now);
  if (needs_whole_data(advice, facts) && !has_waited_a_round(history, state)) {
    // The state stays as it was, so that the same events are new to the next evaluation too.
    advice.step = {};
    advice.state = state;
    advice.state.deferred_since = std::min(now, state.deferred_since.value_or(now));
    advice.state.next_evaluation.reset();
    return advice;
  }
  note_evaluated(advice.state, project, history);
  if (advice.step.kind == Step::Kind::coordinate) {
    Call& call = *advice.state.call;
    call.list = advice.count.listed = advice.count.counted;
    call.faults = call.progress.listed = call.progress.remaining = advice.faults();
    if (project.weights)
      call.progress.listed_weight = call.progress.remaining_weight = facts.faults;
  }
  if (advice.step.ending) {
    advice.moved_to_backlog = move_to_backlog(advice.count, history, *advice.step.ending);
    advice.step.moved_to_backlog = static_cast<int>(advice.moved_to_backlog.size());
    advice.position.faults = advice.count.weight;
    describe_count(project, history, advice);
  }
  const bool final_call = advice.step.kind == Step::Kind::coordinate && advice.state.call->final;
  if (final_call || (advice.position.release == history.modules && !state.last_release_compared)) {
    advice.threshold = {.rule = Threshold::Rule::last_release,
                        .plain = *facts.last_release_threshold};
  }
  return advice;
}

void note_evaluated(AdvisorState& state, const Project& project, const History& history) {
  state.revision = history.revision;
  state.count_version = project.count_version;
  state.model_version = model_version_of(project, history);
  state.alerts_version = project.alerts_version;
}

bool needs_advice(const Project& project, const History& history, const AdvisorState& state,
                  Instant now) {
  return history.synced &&
         (state.revision != history.revision || state.stale != history.count_is_stale() ||
          state.count_version != project.count_version ||
          state.alerts_version != project.alerts_version ||
          state.model_version != model_version_of(project, history) || now < state.evaluated_at ||
          (!history.count_is_stale() && !history.being_polled &&
           (state.release_needs_recheck ||
            comparison_is_due(project, state, compares_weekly(project, history), now))) ||
          (state.call && history.staleness == History::Staleness::outdated &&
           now >= lapse_time(*state.call, project).value_or(Instant::max())) ||
          (state.held_ending && project.may_speak(now)) ||
          (state.deferred_since && (!state.call || !awaits_poll(history, state))) ||
          (state.next_evaluation && now >= *state.next_evaluation));
}

}  // namespace regroup
