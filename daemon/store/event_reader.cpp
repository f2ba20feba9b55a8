#include "daemon/store/event_reader.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_map>

#include "connectors/base/text.hpp"
#include "daemon/store/event_writer.hpp"
#include "daemon/store/journal.hpp"

namespace regroup {
namespace {

using EventVisit = std::function<void(const StoredEvent&, bool gone)>;
using TwinVisit = std::function<void(const StoredEvent& imported, EventId polled)>;

void visit_source(Database& database, SourceId source, StoredEvent event, const EventVisit& visit) {
  std::set<EventId> deferred;
  Rows pending = database.query("SELECT event FROM pending_endings WHERE source = ?", source);
  for (EventId id{}; pending.next(id);) deferred.insert(id);

  Rows rows = database.query(
      "SELECT id, kind, key, label, title, at, closed_at, revision, backlogged_at, priority, "
      "labels, resolution, assignee, link, closure, left_with, gone_at IS NOT NULL, iif(generation "
      "= ?, NULL, gone_at) FROM events WHERE source = ?",
      Generation::excluded, source);
  for (bool gone = false; rows.next(
           event.id, event.kind, event.key, event.label, event.title, event.at, event.closed_at,
           event.revision, event.backlogged_at, event.priority, event.labels, event.resolution,
           event.assignee, event.link, event.closure, event.left_with, gone, event.removed_at);) {
    event.closing_deferred = deferred.contains(event.id);
    visit(event, gone);
  }
}

std::string twin_key(EventKind kind, std::string_view id) {
  return std::string(name_of(kind)).append(id);
}

// An imported event that has a polled twin goes to `visit_twin` instead.
void visit_all(Database& database, const StoredProject& project, const EventVisit& visit,
               const TwinVisit& visit_twin) {
  struct Polled {
    EventId id;
    std::string_view source;
    Instant at;
  };
  std::unordered_multimap<std::string, Polled> polled;
  const auto note = [&](const StoredEvent& event, std::string_view id) {
    polled.emplace(twin_key(event.kind, id), Polled{event.id, event.source, event.at});
  };
  for (const SourceState& source : project.sources) {
    visit_source(database, source.id,
                 {.source = source.name, .source_index = &source - project.sources.data()},
                 [&](const StoredEvent& event, bool gone) {
                   if (!project.imports.empty()) {
                     for (const std::string_view id : {event.key, event.label}) note(event, id);
                   }
                   visit(event, gone);
                 });
  }
  const auto twin_of = [&](const StoredEvent& event) -> std::optional<EventId> {
    if (polled.empty()) return std::nullopt;
    for (auto [twin, end] = polled.equal_range(twin_key(event.kind, event.key)); twin != end;
         ++twin) {
      // A file imported before the first poll could not be checked for an overlap. Its zone may be
      // off.
      if (event.source.empty() ? abs(twin->second.at - event.at) <= std::chrono::days{1}
                               : twin->second.source == event.source)
        return twin->second.id;
    }
    return std::nullopt;
  };
  for (const ImportedSet& set : project.imports) {
    visit_source(database, set.id, {.source = set.source},
                 [&](const StoredEvent& event, bool gone) {
                   if (const std::optional<EventId> twin = twin_of(event))
                     return visit_twin(event, *twin);
                   if (!gone && !set.source.empty()) note(event, event.key);
                   visit(event, gone);
                 });
  }
}

void weigh(History::Fault& fault, const StoredEvent& event, const Weights& weights,
           History& history) {
  const auto place_in = [](std::vector<std::string>& names, std::string_view name) {
    const auto found = std::find_if(names.begin(), names.end(),
                                    [folded = fold_case(name)](const std::string& known) {
                                      return fold_case(known) == folded;
                                    });
    const auto place = static_cast<int>(found - names.begin());
    if (found == names.end()) names.emplace_back(name);
    return place;
  };
  constexpr std::size_t most_unweighted_named = 20;
  const Grade grade = weights.grade(event.priority, event.labels);
  fault.weight = grade.weight;
  if (!grade.name.empty())
    fault.grade = place_in(history.grades, grade.name);
  else if (!event.priority.empty() && history.unweighted.size() < most_unweighted_named)
    place_in(history.unweighted, event.priority);
}

void fill_events(Database& database, const StoredProject& stored, History& history,
                 const std::optional<Weights>& weights) {
  std::unordered_map<EventId, StoredEvent> imported_twins;
  visit_all(
      database, stored,
      [&](const StoredEvent& event, bool gone) {
        if (event.kind == EventKind::release) {
          if (!gone) history.releases.push_back({event.at, event.revision});
        } else if (!gone) {
          history.faults.push_back({.id = event.id,
                                    .opened = event.at,
                                    .closed = event.closed_at,
                                    .revision = event.revision,
                                    .closing = event.closing_deferred,
                                    .dismissed = event.closure != Closure::fixed,
                                    .invalid = event.closed_at && event.closure == Closure::invalid,
                                    .backlogged = event.backlogged_at});
          if (event.source_index)
            history.faults.back().reading = history.readings.at(*event.source_index);
          History::Fault& fault = history.faults.back();
          if (weights) weigh(fault, event, *weights, history);
          // Of the closed faults, only those on a call's list are ever named.
          if (!event.closed_at || stored.state.call)
            fault.urgent = is_urgent(event.priority, event.labels, fault.weight);
        } else if (event.removed_at) {
          history.removed.push_back(
              {.id = event.id,
               .opened = event.at,
               .closed = event.closed_at.value_or(*event.removed_at),
               .dismissed = !event.closed_at || event.closure != Closure::fixed,
               .invalid = event.closed_at && event.closure == Closure::invalid,
               .vanished = !event.closed_at && event.left_with >= least_mass_removal});
          if (weights) weigh(history.removed.back(), event, *weights, history);
        }
      },
      [&](const StoredEvent& imported, EventId polled) { imported_twins[polled] = imported; });
  for (std::vector<History::Fault>* faults : {&history.faults, &history.removed}) {
    for (History::Fault& fault : *faults) {
      const auto twin = imported_twins.find(fault.id);
      if (twin == imported_twins.end()) continue;
      fault.imported_as = twin->second.id;
      fault.backlogged = std::max(fault.backlogged, twin->second.backlogged_at);
    }
  }
}

}  // namespace

void visit_events(Database& database, const StoredProject& project,
                  const std::function<void(const StoredEvent&)>& visit) {
  visit_all(
      database, project,
      [&](const StoredEvent& event, bool gone) {
        if (!gone) visit(event);
      },
      [](const StoredEvent& /*imported*/, EventId /*polled*/) {});
}

History outline_history(const Project& project, const StoredProject& stored, Seconds poll_interval,
                        Instant now) {
  History history{.start = project.start, .modules = project.modules, .revision = stored.revision};
  if (!history.start && !project.sources.empty()) history.start = stored.first_sync.value_or(now);
  const Seconds fresh_for = std::max<Seconds>(3 * poll_interval, std::chrono::hours{1});
  // The margin is for the time that a round of polls takes.
  const Instant polled_by =
      now -
      std::chrono::ceil<std::chrono::seconds>(
          poll_interval + std::min<Seconds>(poll_interval, std::chrono::minutes{1}) + Seconds{2});
  bool all_are_watched = true;
  history.staleness = History::Staleness::unused;
  for (std::size_t i = 0; i < stored.sources.size(); ++i) {
    const SourceState& source = stored.sources[i];
    if (project.sources[i].gives_faults) {
      history.faults_polled_at =
          std::min(history.faults_polled_at, source.last_good.value_or(Instant{}));
      const bool is_server = !project.sources[i].server.url.empty();
      const bool has_max_age = static_cast<bool>(project.sources[i].outdated_at);
      all_are_watched &= is_server || has_max_age;
      if (has_max_age)
        history.faults_written_at =
            std::min(history.faults_written_at, source.written_at.value_or(Instant{}));
      if (is_server && stored.imports.empty())
        history.whole_since = std::max(history.whole_since, source.floor);
    }
    const bool is_outdated =
        source.outdated || project.sources[i].why_outdated(source.written_at, now);
    const bool fails = !source.synced || (source.failing_since && !source.outdated) ||
                       now - source.last_good.value_or(now) > fresh_for;
    history.stale |= fails || is_outdated;
    if (fails || source.unfinished) history.staleness = History::Staleness::failing;
    if (is_outdated && source.written_at)
      history.staleness = std::max(history.staleness, History::Staleness::outdated);
    using enum History::Reading;
    history.readings.push_back(source.unfinished              ? half_read
                               : source.failing_since         ? failing
                               : source.last_good < polled_by ? overdue
                                                              : current);
    history.synced &= source.synced;
    // An empty milestone has no last release yet, and a huge one is as good as none.
    if (source.scope > 0 && source.scope <= policy::max_releases) history.modules = source.scope;
  }
  // A last poll that lies ahead was dated by a wrong clock.
  history.silence_is_data =
      all_are_watched && history.faults_polled_at < now + std::chrono::days{1};
  history.overdue = history.faults_polled_at < polled_by;
  return history;
}

void fill_history(Database& database, const StoredProject& stored, History& history,
                  const std::optional<Weights>& weights) {
  fill_events(database, stored, history, weights);
  std::sort(history.releases.begin(), history.releases.end(),
            [](const auto& a, const auto& b) { return a.at < b.at; });
  std::sort(history.faults.begin(), history.faults.end(), [](const auto& a, const auto& b) {
    return std::tie(a.opened, a.id) < std::tie(b.opened, b.id);
  });
  history.newest_event = database.value<EventId>("SELECT max(id) FROM events");

  Rows spells = database.query(
      "SELECT event, closed_at, reopened_at FROM closed_spells WHERE source IN (SELECT id FROM "
      "sources WHERE project = ?) ORDER BY closed_at",
      stored.id);
  for (History::ClosedSpell spell; spells.next(spell.fault, spell.closed, spell.reopened);)
    history.spells.push_back(spell);
  history.calls = load_past_calls(database, stored.id);
}

Event load_event(Database& database, EventId id) {
  Event event;
  database
      .query(
          "SELECT key, at, closed_at, title, label, link, priority, assignee FROM events WHERE id "
          "= ?",
          id)
      .next(event.id, event.at, event.closed_at, event.title, event.label, event.link,
            event.priority, event.assignee);
  if (event.label.empty()) event.label = event.id;
  return event;
}

std::set<std::string> open_fault_keys(Database& database, SourceId source) {
  std::set<std::string> keys;
  Rows rows = database.query(
      "SELECT key FROM events JOIN sources ON sources.id = source WHERE source = ?1 AND kind = "
      "'fault' AND closed_at IS NULL AND gone_at IS NULL AND events.generation = "
      "sources.generation AND events.id NOT IN (SELECT event FROM pending_endings WHERE source = "
      "?1)",
      source);
  for (std::string key; rows.next(key);) keys.insert(key);
  return keys;
}

}  // namespace regroup
