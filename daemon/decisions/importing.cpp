#include "daemon/decisions/importing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/decisions/imported_rows.hpp"
#include "daemon/store/event_reader.hpp"
#include "daemon/store/event_writer.hpp"
#include "daemon/store/snapshot.hpp"
#include "daemon/wording/call_sentences.hpp"

namespace regroup {
namespace {

// What is stored under one name, of one kind.
struct Coverage {
  std::set<std::string, std::less<>> ids;
  Instant first = Instant::max();
  Instant last = Instant::min();
};
using Coverages = std::map<std::pair<std::string, EventKind>, Coverage>;

Coverages covered_by_sources(Database& database, StoredProject stored) {
  Coverages coverages;
  stored.imports.clear();
  visit_events(database, stored, [&](const StoredEvent& event) {
    Coverage& coverage = coverages[{std::string(event.source), event.kind}];
    coverage.ids.emplace(event.key);
    coverage.ids.emplace(event.label);
    coverage.first = std::min(coverage.first, event.at);
    coverage.last = std::max(coverage.last, event.at);
  });
  return coverages;
}

void refuse_overlap(const Coverages& coverages, const Event& event) {
  for (const auto& [key, coverage] : coverages) {
    if (key.second != event.kind) continue;
    const bool same_id = coverage.ids.contains(event.id);
    if (!same_id && (event.at < coverage.first || event.at > coverage.last)) continue;
    throw RowError(
        fmt::format("{} {} overlaps {} of the source {}, and could count twice; join the file to "
                    "that source with --source {}",
                    name_of(event.kind), event.id, same_id ? "an id" : "the time", key.first,
                    shell_word(key.first)));
  }
}

// Whether a source may have the same item under another id: it covers that time, or soon will.
bool may_count_twice(const Project& project, const Coverages& coverages, const Event& event,
                     Instant now) {
  return std::any_of(project.sources.begin(), project.sources.end(), [&](const Source& source) {
    const auto found = coverages.find({source.name, event.kind});
    if (found != coverages.end())
      return event.at >= found->second.first && !found->second.ids.contains(event.id);
    return (event.kind == EventKind::fault ? source.gives_faults : source.gives_releases) &&
           now - event.at < source.history;
  });
}

// What earlier imports stored of a file's rows, under ids that the file does not have.
struct Twins {
  std::vector<Retraction> respelt;  // Stored as "291.0", where the file has 291.
  long long lookalikes = 0;
  std::vector<std::string> examples;
};

Twins find_twins(Database& database, const StoredProject& stored, const ImportedRows& rows,
                 Instant now) {
  constexpr std::size_t most_examples = 3;
  Twins twins;
  visit_events(database, stored, [&](const StoredEvent& event) {
    if (event.source_index || event.removed_at || rows.has(event.kind, event.key) ||
        !rows.has_lookalike(event))
      return;
    if (rows.has(event.kind, without_zero_fraction(event.key))) {
      twins.respelt.push_back({event.kind, std::string(event.key), now});
      return;
    }
    ++twins.lookalikes;
    if (twins.examples.size() < most_examples) twins.examples.emplace_back(event.key);
  });
  return twins;
}

const Source* source_to_join(const Project& project, const std::string& name) {
  if (name.empty()) return nullptr;
  std::vector<std::string> names;
  for (const Source& source : project.sources) {
    if (source.name == name) return &source;
    names.push_back(source.name);
  }
  throw InputError(
      one_line(fmt::format("--source: {} has no source \"{}\"; {}", project.name, name,
                           names.empty() ? "leave the option out" : suggest(name, names))));
}

}  // namespace

ImportResult import_history(Database& database, const Config& config, const Project& project,
                            const ImportRequest& request, Instant now) {
  const Source* joined = source_to_join(project, request.source);
  database.execute("PRAGMA cache_size = -16000");
  Transaction transaction(database, Transaction::Kind::durable);
  const StoredProject stored = register_project(database, project);
  const Coverages coverages = covered_by_sources(database, stored);
  EventWriter writer(database, stored.id, register_import(database, stored.id, joined),
                     Generation::first, now);
  ImportResult result;
  long long in_the_future = 0;
  long long in_doubt = 0;
  ImportedRows rows;
  result.file = read_history_file(request.file, request.options, [&](const Event& event) {
    if (!stored.imports.empty()) rows.add(event);
    if (request.remove) {
      result.removed += writer.retract({event.kind, event.id, now}) ? 1 : 0;
      return;
    }
    const auto ahead = event.closed_at.value_or(event.at) - now;
    if (ahead > std::chrono::days{366})
      throw RowError("its time is over a year ahead; check the year");
    in_the_future += ahead > std::chrono::days{1} ? 1 : 0;
    if (joined == nullptr) refuse_overlap(coverages, event);
    in_doubt += may_count_twice(project, coverages, event, now) ? 1 : 0;
    const EventWriter::Effect effect = writer.put(event);
    ++(effect == EventWriter::Effect::added     ? result.added
       : effect == EventWriter::Effect::changed ? result.changed
                                                : result.unchanged);
  });
  if (!result.file.why_no_bugs.empty()) {
    throw InputError(one_line(fmt::format("{}: no row is a bug: {}",
                                          std::filesystem::path(request.file).string(),
                                          result.file.why_no_bugs)));
  }
  rows.finish();
  const Twins twins = stored.imports.empty() ? Twins{} : find_twins(database, stored, rows, now);
  for (const Retraction& twin : twins.respelt) result.removed += writer.retract(twin) ? 1 : 0;
  writer.apply_deferred_closings();
  std::vector<std::string>& notes = result.file.notes;
  if (twins.lookalikes > 0 && !request.remove) {
    notes.push_back(
        fmt::format("An earlier import has {} of this file under other ids, it seems, such as {}. "
                    "If the project's key "
                    "has changed, they now count twice: import the earlier file with --remove.",
                    counted(twins.lookalikes, "row"), join(twins.examples, ", ")));
  }
  if (in_the_future > 0)
    notes.push_back(fmt::format("The future holds {} of the file; check its dates.",
                                counted(in_the_future, "event")));
  if (in_doubt > 0) {
    notes.push_back(
        fmt::format("A source covers the time of {}, or will once it has synced. Any that it knows "
                    "by another id will count twice; if so, run this again with --remove.",
                    counted(in_doubt, "row")));
  }
  if (!project.start && project.sources.empty() && !request.remove && result.file.open_faults > 0) {
    const Advice advice = take_snapshot(database, config, project, now).advice;
    if (advice.state.call && advice.state.call->standing_backlog)
      notes.push_back(standing_backlog_hint(*advice.oldest_counted, project.zone, now));
  }
  if (!request.dry_run) transaction.commit();
  return result;
}

}  // namespace regroup
