// The one file that knows the cursors of versions 1.0 and 1.1. Each was a list with the position of
// every feed, in the order of the source's feeds.
#include "connectors/base/text.hpp"
#include "connectors/sources/builds/build_cursor.hpp"
#include "connectors/sources/polling/cursor.hpp"

namespace regroup {
namespace {

// Version 1.0 knew no legs. It kept one `group` and one count of builds for each failing test.
JobLedger convert_ledger(const Json& old, Instant now) {
  auto ledger = old.get<JobLedger>();
  if (ledger.legs.empty() && !ledger.horizon) ledger.horizon = ledger.order;
  for (auto& [name, test] : ledger.tests) {
    if (!test.legs.empty()) continue;
    const Json& old_test = old.at("tests").at(name);
    // A module that could not be imported has the name of its runner's suite before its own.
    test.legs[leg_of_group(old_test.value("group", ""))] = {
        .builds = old_test.value("builds", 0),
        .order = ledger.order.value_or(0),
        .since = ledger.breakages[test.fault].at,
        .seen = now,
        .suite = name.substr(0, name.rfind('.')),
        .stands_for = name.substr(name.find('.') + 1)};
  }
  return ledger;
}

void convert_ledgers(Json& position, Instant now) {
  for (Json& ledger : position["ledger"]) ledger = convert_ledger(ledger, now);
}

// Version 1.0 had one feed for each Buildbot builder, so several may be added to `all`. It knew no
// commits either, so its place in the list of builds is dropped, and the list is read again.
void add_builds_of_version_1(const Json& position, BuildCursor& all) {
  auto old = position.get<BuildCursor>();
  for (const auto& [job, build] : old.entered) {
    all.finished.try_emplace(job, build.at);
    // Reading its last report again tells the ledger the legs.
    const auto ledger = old.ledger.find(job);
    if (ledger != old.ledger.end() && !ledger->second.tests.empty() &&
        !ledger->second.holds_outcomes())
      all.incomplete[build.id] = build;
  }
  all.entered.merge(old.entered);
  all.ledger.merge(old.ledger);
}

// Version 1.1 kept this in the first feed's position.
TrackerState convert_tracker_state(const Json& old, Page& page) {
  TrackerState state{old.at("home"), old.at("fault_filter")};
  for (const auto& [key, known] : old.at("marks").items()) {
    const Json& attribute = known.at("mark");
    state.attributes[key] = {
        {attribute.at("facet").get<AttributeKind>(), attribute.at("id"), attribute.at("name")},
        known.at("bearer")};
  }
  for (const Json& row : old.at("releases"))
    state.versions.push_back(
        {row.at(0), row.at(1).at("id"), row.at(1).at("at").get<std::optional<Instant>>()});
  for (const Json& row : old.at("open")) {
    page.changed_matches[row.at(0)] = {row.at(1).get<std::optional<Instant>>(),
                                       row.at(2).get<std::vector<std::string>>()};
  }
  return state;
}

// No earlier version stored assignees, and 1.0 kept no tracker state. Reading these lists afresh
// fills both in.
bool must_be_read_afresh(FeedName feed, const Source& source, const Json& tracker) {
  const auto read = tracker.value("lists_read", std::vector<std::string>{});
  if (feed == FeedName::open_issues) return true;
  return feed == FeedName::releases && source.type != "gitlab" &&
         source.release_filters.starts_with("releases ") && !is_one_of("releases", read);
}

}  // namespace

Cursor convert_old_cursor(Json feeds, const Source& source, Instant now, Page& page) {
  Cursor cursor;
  Json tracker = Json::object();
  if (!feeds.empty() && feeds[0].contains("tracker_memory")) {
    tracker = std::move(feeds[0]["tracker_memory"]);
    feeds[0].erase("tracker_memory");
    cursor.tracker = convert_tracker_state(tracker, page);
  }
  std::vector<FeedName> order;
  for (const auto& [name, feed] : source.feeds) {
    // Azure DevOps looked for deleted work items in its feed of changes.
    if (name != FeedName::open_issues || source.type != "azure_devops") order.push_back(name);
  }
  // A cursor from before an edit has the feeds of other settings. So the positions that outlive an
  // edit, those of builds and reports, are known by their fields and not by their place.
  std::optional<BuildCursor> builds_of_version_1;
  for (std::size_t place = 0; place < feeds.size(); ++place) {
    Json position = feeds[place].value("state", feeds[place]);
    if (feeds[place].contains("choice")) cursor.server_variant = feeds[place]["choice"].dump();
    if (position.contains("ledger")) convert_ledgers(position, now);
    if (position.contains("entered") && position.value("branch", Json()).is_null()) {
      if (!builds_of_version_1) builds_of_version_1.emplace();
      add_builds_of_version_1(position, *builds_of_version_1);
    } else if (position.contains("ledger")) {
      cursor.notes = position.value("notes", cursor.notes);
      cursor.position(position.contains("entered") ? FeedName::builds : FeedName::reports) =
          position;
    } else if (place < order.size() && order[place] != FeedName::builds &&
               order[place] != FeedName::reports &&
               !must_be_read_afresh(order[place], source, tracker)) {
      cursor.position(order[place]) = position;
    }
  }
  if (builds_of_version_1) cursor.position(FeedName::builds) = *builds_of_version_1;
  if (source.type == "jira" && !cursor.server_variant.empty())
    cursor.server_variant = cursor.server_variant == "1" ? "cloud" : "data_center";
  return cursor;
}

}  // namespace regroup
