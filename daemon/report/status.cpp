#include "daemon/report/status.hpp"

#include <map>

#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/schedule.hpp"
#include "daemon/report/work_list.hpp"
#include "daemon/store/cursors.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/posts.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_urgent_named = 3;

// Whether a source that should give this kind of event has never answered.
bool awaits(const Project& project, const StoredProject& stored, bool Source::*gives) {
  for (std::size_t i = 0; i < project.sources.size(); ++i) {
    if (project.sources[i].*gives && !stored.sources[i].last_good) return true;
  }
  return false;
}

std::optional<Instant> end_of(const Wait& wait, Instant now) {
  return wait.holds(now) ? std::optional(to_instant(wait.until)) : std::nullopt;
}

std::vector<Status::Undelivered> undelivered(Database& database, const Project& project,
                                             ProjectId id, Instant now) {
  using enum DeliveryState;
  constexpr std::chrono::weeks damage_shown_for{1};
  std::vector<Status::Undelivered> list;
  std::map<std::string, Delivery> troubles;
  for (const Delivery& delivery : load_deliveries(database, id)) {
    if (delivery.state == damaged) {
      if (now - delivery.at < damage_shown_for) list.push_back({delivery});
      continue;
    }
    const bool blocked =
        troubles.contains(delivery.channel) && troubles[delivery.channel].state == pending;
    if (delivery.state == delivered)
      troubles.erase(delivery.channel);
    else if (delivery.state != superseded && !blocked)
      troubles[delivery.channel] = delivery;
  }
  for (const std::string& channel : project.notify) {
    if (!troubles.contains(channel)) continue;
    const Delivery& delivery = troubles[channel];
    list.push_back(
        {delivery, delivery.state != expired ? end_of(delivery.wait, now) : std::nullopt});
  }
  return list;
}

}  // namespace

Status status_of(Database& database, const Project& project, const Snapshot& snapshot,
                 Instant now) {
  const auto& [stored, history, advice] = snapshot;
  Status status{.project = project.name,
                .state = advice.project_state(),
                .threshold = advice.threshold_value(),
                .stale = history.stale,
                .explanation = explain(project, advice, now),
                .any_time = project.any_time,
                .counting_since = std::max(history.start, advice.state.baseline.at),
                .call = advice.state.call,
                .announced = stored.state.call.has_value(),
                .synced = history.synced,
                .undelivered = undelivered(database, project, stored.id, now),
                .daemon_running = !database.path().empty() && daemon_is_running(database.path()),
                .held_back = advice.state.holds_back_a_call(),
                .error = stored.error};
  if (!history.releases.empty() || !awaits(project, stored, &Source::gives_releases))
    status.releases = advice.position.release;
  if (!history.faults.empty() || !awaits(project, stored, &Source::gives_faults)) {
    status.faults = advice.faults();
    if (project.weights) status.weight = advice.count.weight;
    status.backlog = advice.count.backlog;
    WorkList work(database, project, snapshot, now);
    const WorkList::Faults urgent = work.urgent();
    status.urgent_faults = static_cast<int>(urgent.size());
    status.urgent = work.describe(urgent, most_urgent_named);
  }
  for (const Post& post : status.call ? live_posts(database, stored.id) : std::vector<Post>{}) {
    if (!post.ended_at && !post.read_error.empty())
      status.unread_answers.push_back(
          {post.channel, to_instant(post.good_read_at), post.read_error});
  }
  if (status.call) {
    status.lapses_at = lapse_time(*status.call, project);
    status.call->for_sprint = is_sprint_call(*status.call, project);
  }
  status.snoozed_until = status.call ? status.call->snoozed_until : advice.state.snoozed_until;
  if (project.sprints) status.next_planning = next_occurrence(project, *project.sprints, now);
  if (const Instant first = first_chance_to_call(project, advice.state, now); first > now)
    status.no_call_before = first;
  status.start = history.start;
  status.last_event = advice.last_event;
  status.silence_is_data = history.silence_is_data;
  status.oldest_counted = advice.oldest_counted;
  status.shares = advice.shares;
  status.unweighted = history.unweighted;
  if (!history.calls.empty()) status.last_call = history.calls.back();
  if (const std::optional<Call>& ended = advice.step.ended)
    status.last_call = {ended->opened, now, *advice.step.ending, ended->progress};
  if (advice.state.cooldown) status.rest_until = advice.state.cooldown->until;
  if (const auto last = last_recommendation(database, stored.id)) status.recommendation = last->id;
  for (std::size_t i = 0; i < stored.sources.size(); ++i) {
    SourceState source = stored.sources[i];
    // Its `max_age` may have passed since the last poll.
    if (const auto cause = project.sources[i].why_outdated(source.written_at, now);
        cause && source.error.empty()) {
      source.error = *cause;
      source.failing_since = project.sources[i].outdated_at(*source.written_at);
      source.outdated = true;
    }
    status.sources.push_back({source, end_of(source.wait, now),
                              project.sources[i].notes(load_cursor(database, source.id)),
                              project.sources[i].push_token.has_value()});
  }
  return status;
}

Status load_status(Database& database, const Config& config, const Project& project, Instant now) {
  const Transaction transaction(database, Transaction::Kind::read);
  Status status{.project = project.name,
                .stale = true,
                .daemon_running = !database.path().empty() && daemon_is_running(database.path())};
  if (auto error = error_of([&] {
        status = status_of(database, project, take_snapshot(database, config, project, now), now);
      }))
    status.error = *error;
  return status;
}

}  // namespace regroup
