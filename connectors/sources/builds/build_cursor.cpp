#include "connectors/sources/builds/build_cursor.hpp"

namespace regroup {

BuildCursor inherit_build_cursor(const std::string& source_cursor, Instant now) {
  BuildCursor heir;
  const Json feeds = Json::parse(source_cursor, nullptr, false);
  if (!feeds.is_array()) return heir;
  // Other settings put the feed in another place, and format 1 had one for each Buildbot builder.
  for (const Json& feed : feeds) {
    const Json& state = feed.contains("choice") ? feed.at("state") : feed;
    if (!state.contains("entered")) continue;
    auto old = state.get<BuildCursor>();
    heir.branch = old.branch;
    heir.entered.merge(old.entered);
    heir.finished.merge(old.finished);
    heir.ledger.merge(old.ledger);
    heir.commits = std::move(old.commits);
    if (heir.branch) break;
  }
  for (auto& [job, ledger] : heir.ledger) ledger.upgrade(now);
  for (const auto& [job, build] : heir.entered) heir.finished.try_emplace(job, build.at);
  for (BuiltCommit& commit : heir.commits) commit.inherited = true;
  return heir;
}

}  // namespace regroup
