#include "connectors/sources/builds/built_commits.hpp"

#include <algorithm>
#include <cstddef>
#include <tuple>

#include "connectors/base/crypto.hpp"

namespace regroup {
namespace {

constexpr std::ptrdiff_t commits_at_hand = 200;

// A list that runs backwards needs the commits that it met last, and the next poll the newest.
BuiltCommit& recall_commit(const Build& build, std::vector<BuiltCommit>& commits) {
  const std::string key = fingerprint(build.commit).substr(0, 12);
  const auto known = std::find_if(commits.begin(), commits.end(),
                                  [&](const BuiltCommit& each) { return each.commit == key; });
  if (known != commits.end()) {
    std::rotate(known, known + 1, commits.end());
    return commits.back();
  }
  if (std::ssize(commits) >= 2 * commits_at_hand) {
    commits.erase(
        std::min_element(commits.begin(), commits.end() - commits_at_hand,
                         [](const BuiltCommit& a, const BuiltCommit& b) { return a.at < b.at; }));
  }
  return commits.emplace_back(BuiltCommit{.commit = key});
}

}  // namespace

void count_release(const Build& build, std::vector<BuiltCommit>& commits, Page& page) {
  const auto release = [&](const std::string& id, Instant at) {
    page.events.push_back(
        {.kind = EventKind::release, .id = id, .at = at, .label = build.label, .link = build.link});
  };
  // A database from version 1.0 has every good build as a release, so the others are retracted.
  const auto retract = [&](const std::string& id, Instant at) {
    page.retract_for_certain(EventKind::release, id, at);
  };
  const bool good =
      build.outcome == Build::Outcome::good || build.outcome == Build::Outcome::paused;
  if (build.cause == Build::Cause::housekeeping) {
    if (good) retract(build.id, build.at);
    return;
  }
  if (build.commit.empty()) {
    if (good) release(build.id, build.at);
    return;
  }
  if (!good && build.cause == Build::Cause::timer) return;
  BuiltCommit& known = recall_commit(build, commits);
  const bool built_before = known.at != Instant{};
  if (!good) {
    if (!built_before) known.at = build.at;
    return;
  }
  if (known.release == build.id || (known.inherited && !known.release.empty())) {
    known.inherited = false;
    // A re-run does not change the time of a release. But a new sync must not seem to reach back to
    // a discarded build, or the releases after that one would be taken for excluded.
    release(known.release, known.release == build.id ? known.at : build.at);
    return;
  }
  const bool is_first = known.release.empty()
                            ? !built_before || build.cause == Build::Cause::change
                            : std::tie(build.at, build.id) < std::tie(known.at, known.release);
  if (!is_first) return retract(build.id, build.at);
  if (!known.release.empty()) retract(known.release, known.at);
  known = {known.commit, build.id, build.at};
  release(build.id, build.at);
}

}  // namespace regroup
