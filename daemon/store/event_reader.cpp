#include "daemon/store/event_reader.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_map>

namespace regroup {
namespace {

using EventVisit = std::function<void(const StoredEvent&, bool gone)>;

void visit_source(Database& database, SourceId source, StoredEvent event, const EventVisit& visit) {
  std::set<EventId> endings;
  Rows pending = database.query("SELECT event FROM pending_endings WHERE source = ?", source);
  for (EventId id{}; pending.next(id);) endings.insert(id);

  Rows rows = database.query(
      "SELECT id, kind, key, label, title, at, closed_at, revision, gone_at IS NOT NULL "
      "FROM events WHERE source = ?",
      source);
  for (bool gone = false; rows.next(event.id, event.kind, event.key, event.label, event.title,
                                    event.at, event.closed_at, event.revision, gone);) {
    event.ending = endings.contains(event.id);
    visit(event, gone);
  }
}

std::string twin_key(EventKind kind, std::string_view id) {
  return std::string(name_of(kind)).append(id);
}

}  // namespace

void visit_events(Database& database, const StoredProject& project,
                  const std::function<void(const StoredEvent&)>& visit) {
  std::unordered_multimap<std::string, std::pair<std::string_view, Instant>> polled;
  for (const SourceState& source : project.sources) {
    visit_source(database, source.id, {.source = source.name},
                 [&](const StoredEvent& event, bool gone) {
                   if (!project.imports.empty()) {
                     for (const std::string_view id : {event.key, event.label})
                       polled.emplace(twin_key(event.kind, id), std::pair(event.source, event.at));
                   }
                   if (!gone) visit(event);
                 });
  }
  const auto has_twin = [&](const StoredEvent& event) {
    const auto [first, last] = polled.equal_range(twin_key(event.kind, event.key));
    // A file imported before the first poll could not be checked for an overlap. Its zone may be
    // off.
    return std::any_of(first, last, [&](const auto& twin) {
      return event.source.empty() ? abs(twin.second.second - event.at) <= std::chrono::days{1}
                                  : twin.second.first == event.source;
    });
  };
  for (const ImportedSet& set : project.imports) {
    visit_source(
        database, set.id, {.source = set.source}, [&](const StoredEvent& event, bool gone) {
          if (gone || (!polled.empty() && has_twin(event))) return;
          if (!set.source.empty())
            polled.emplace(twin_key(event.kind, event.key), std::pair(event.source, event.at));
          visit(event);
        });
  }
}

History outline_history(const Project& project, const StoredProject& stored, Seconds poll_interval,
                        Instant now) {
  History history{.start = project.start, .modules = project.modules, .revision = stored.revision};
  if (!history.start && !project.sources.empty()) history.start = stored.first_sync.value_or(now);
  const Seconds fresh_for = std::max<Seconds>(3 * poll_interval, std::chrono::hours{1});
  for (const SourceState& source : stored.sources) {
    history.synced &= source.synced;
    history.stale |=
        !source.synced || source.failing_since || now - source.last_good.value_or(now) > fresh_for;
    // An empty milestone has no last release yet, and a huge one is as good as none.
    if (source.scope > 0 && source.scope <= policy::max_releases) history.modules = source.scope;
  }
  return history;
}

void fill_history(Database& database, const StoredProject& stored, History& history) {
  visit_events(database, stored, [&](const StoredEvent& event) {
    if (event.kind == EventKind::release)
      history.releases.push_back({event.at, event.revision});
    else
      history.faults.push_back({event.id, event.at, event.closed_at, event.revision, event.ending});
  });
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
  Rows calls = database.query(
      "SELECT opened_at, max(opened_at, ended_at) FROM past_episodes WHERE project = ? AND ending "
      "!= 'withdrawal' ORDER BY opened_at",
      stored.id);
  for (History::Coordination span; calls.next(span.from, span.to);)
    history.coordinations.push_back(span);
}

Event load_event(Database& database, EventId id) {
  Event event;
  database.query("SELECT key, at, closed_at, title, label, link FROM events WHERE id = ?", id)
      .next(event.id, event.at, event.closed_at, event.title, event.label, event.link);
  if (event.label.empty()) event.label = event.id;
  return event;
}

std::vector<std::string> open_fault_keys(Database& database, SourceId source) {
  std::vector<std::string> keys;
  Rows rows = database.query(
      "SELECT key FROM events JOIN sources ON sources.id = source WHERE source = ?1 AND kind = "
      "'fault' AND closed_at IS NULL AND gone_at IS NULL AND events.generation = "
      "sources.generation AND events.id NOT IN (SELECT event FROM pending_endings WHERE source = "
      "?1)",
      source);
  for (std::string key; rows.next(key);) keys.push_back(key);
  return keys;
}

}  // namespace regroup
