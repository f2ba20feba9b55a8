// A local clone, which someone else keeps fetched.
#include <fmt/format.h>

#include "connectors/base/crypto.hpp"
#include "connectors/base/program.hpp"
#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/polling/cursor.hpp"
#include "connectors/sources/trackers/item_filter.hpp"

namespace regroup::git {
namespace {

// Lists everything again when a reference moves, so rewritten history leaves nothing behind.
struct Clone {
  std::string folder;
  std::string branch;  // Empty: HEAD for commits, and every branch for tags.
  std::vector<std::string> paths;
  std::vector<std::string> tags;  // Patterns; empty where commits are the releases.
  std::optional<ItemFilter> filter;
  Seconds timeout{};
  std::stop_token stop;

  void read(const PollRequest& request, Json& state, Page& page) const {
    const std::string listing = tags.empty() ? tip() : list_tags();
    if (state.value("seen", "") == fingerprint(listing)) return;
    refuse_shallow(request.floor);
    state["seen"] = fingerprint(listing);
    page.whole = true;
    for (const std::string& line :
         split(tags.empty() ? list_commits(listing, request.floor) : listing, '\n')) {
      Scanner fields(line);
      const auto take_field = [&] {
        std::string field(fields.take_until("\t"));
        fields.take("\t");
        return field;
      };
      const std::string id = take_field();
      const std::optional<Instant> at = from_unix_seconds(parse_integer(take_field()).value_or(-1));
      const Traits traits{.author = take_field()};
      if (at && filter->passes(traits)) {
        page.events.push_back({.kind = EventKind::release,
                               .id = id,
                               .at = *at,
                               .title = std::string(fields.rest()),
                               .label = tags.empty() ? id.substr(0, 10) : id});
      }
    }
  }

  [[nodiscard]] std::string run(std::vector<std::string> words) const {
    words.insert(words.begin(), {"git", "-C", folder});
    const ProgramResult result = run_program(std::move(words), timeout, stop);
    if (result.status == 0) return result.out;
    throw PollFailure(
        fmt::format("git fails in {} ({}); check path and branch, that it has a commit, and that "
                    "this user may read the clone",
                    folder, trim(result.err.substr(0, 300))));
  }

  // Commits that were cut off would look like commits that were taken back.
  void refuse_shallow(Instant floor) const {
    if (trim(run({"rev-parse", "--is-shallow-repository"})) != "true") return;
    const std::string oldest = run({"log", "--first-parent", "--max-parents=0",
                                    "--no-show-signature", "--format=%ct", tip(), "--"});
    if (parse_integer(trim(oldest)).value_or(0) < unix_seconds(floor)) return;
    throw PollFailure(
        fmt::format("the clone in {} is shallow, and hides releases; run git fetch --unshallow "
                    "there, and fetch without --depth from then on",
                    folder));
  }

  [[nodiscard]] std::string tip() const {
    const std::string name = branch.empty() ? "HEAD" : branch;
    std::string found(
        trim(run({"rev-parse", "--revs-only", "--end-of-options", name + "^{commit}"})));
    if (!found.empty()) return found;
    if (trim(run({"rev-list", "--all", "--max-count=1"})).empty())
      throw PollFailure(
          fmt::format("the clone in {} has no commit yet; fetch one, or check path", folder));
    throw PollFailure(
        fmt::format("the clone in {} has no branch \"{}\", which may have been renamed or deleted; "
                    "check path and branch",
                    folder, name));
  }

  [[nodiscard]] std::string list_commits(const std::string& newest, Instant floor) const {
    std::vector<std::string> words{"log",
                                   "--first-parent",
                                   "--no-show-signature",
                                   "--format=%H%x09%ct%x09%an%x09%s",
                                   "--since=" + format_time(floor),
                                   newest,
                                   "--"};
    words.insert(words.end(), paths.begin(), paths.end());
    return run(std::move(words));
  }

  [[nodiscard]] std::string list_tags() const {
    std::vector<std::string> words{
        "tag", "--list", "--no-column",
        "--format=%(refname:strip=2)%09%(creatordate:unix)%09%(taggername)%09%(subject)"};
    if (!branch.empty()) words.push_back("--merged=" + tip());
    words.emplace_back("--");
    words.insert(words.end(), tags.begin(), tags.end());
    return run(std::move(words));
  }
};

struct CloneFeed final : Feed {
  Clone clone;

  bool read(Api& /*api*/, const PollRequest& request, Cursor& cursor, Page& page) const override {
    Clone in_this_poll = clone;
    in_this_poll.stop = request.stop;
    in_this_poll.read(request, cursor.position(FeedName::commits), page);
    return false;
  }
};

}  // namespace

void configure(const Settings& settings, Source& source) {
  auto feed = std::make_shared<CloneFeed>();
  Clone& clone = feed->clone;
  clone.folder = settings.required("path", "/srv/git/billing").path()->string();
  clone.branch = settings["branch"].text().value_or("");
  clone.timeout = settings["timeout"].positive_duration().value_or(Seconds{30});
  // The path as it is written, since a folder may move together with its configuration.
  source.origin = *settings["path"].text();
  const auto releases = select_releases(settings, source, {"commits", "tags"});
  if (!releases) return;
  clone.filter.emplace(releases->options, ItemFilter::Style::merges);
  if (releases->from == "commits") {
    clone.paths = releases->options["paths"].texts();
  } else {
    clone.tags = releases->options["pattern"].texts();
    if (clone.tags.empty()) clone.tags = {"*"};
  }
  source.forgets = true;
  source.feeds[FeedName::commits] = feed;
}

}  // namespace regroup::git
