#include "connectors/sources/builds/build_cursor.hpp"

namespace regroup {

BuildCursor inherit_build_cursor(const std::string& source_cursor, Instant now) {
  BuildCursor successor;
  const Json feeds = Json::parse(source_cursor, nullptr, false);
  if (!feeds.is_array()) return successor;
  // Other settings put the feed in another place, and format 1 had one for each Buildbot builder.
  for (const Json& feed : feeds) {
    const Json& state = feed.contains("choice") ? feed.at("state") : feed;
    if (!state.contains("entered")) continue;
    auto old = state.get<BuildCursor>();
    successor.branch = old.branch;
    successor.entered.merge(old.entered);
    successor.finished.merge(old.finished);
    successor.ledger.merge(old.ledger);
    successor.commits = std::move(old.commits);
    if (successor.branch) break;
  }
  for (auto& [job, ledger] : successor.ledger) ledger.upgrade(now);
  for (const auto& [job, build] : successor.entered) successor.finished.try_emplace(job, build.at);
  for (BuiltCommit& commit : successor.commits) commit.inherited = true;
  return successor;
}

}  // namespace regroup
