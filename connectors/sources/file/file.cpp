// Native CSV and test reports, read again when they change.
#include <fmt/format.h>

#include <map>
#include <utility>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/history_file.hpp"
#include "connectors/sources/file/found_files.hpp"
#include "connectors/sources/file/report_feed.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/polling/cursor.hpp"

namespace regroup::file {
namespace {

struct CsvFeed final : Feed {
  std::string pattern;
  bool releases = false;
  bool faults = false;

  bool read(Api& /*api*/, const PollRequest& request, Cursor& cursor, Page& page) const override {
    Json& state = cursor.position(FeedName::rows);
    const std::vector<Found> files = find_files(pattern);
    if (files.empty())
      throw PollFailure(
          fmt::format("no file matches {}; check path, and that this user may read it", pattern));
    std::string stamps;
    for (const Found& file : files) stamps += file.stamp;
    const bool unchanged = state.value("seen", "") == fingerprint(stamps);
    if (unchanged && state.value("whole", false)) return false;
    // A file that is being written may lack rows that are not gone.
    page.whole = unchanged || request.now - files.back().written > std::chrono::minutes{1};
    state = {{"seen", fingerprint(stamps)}, {"whole", page.whole}};
    std::map<std::pair<EventKind, std::string>, Event> newest;
    for (const Found& file : files) {
      read_history_file(file.path, {}, [&](const Event& event) {
        if (event.kind == EventKind::fault ? faults : releases)
          newest[{event.kind, event.id}] = event;
      });
    }
    for (auto& [key, event] : newest) page.events.push_back(std::move(event));
    return false;
  }
};

}  // namespace

void configure(const Settings& settings, Source& source) {
  const std::string pattern = settings.required("path", "history.csv").path()->string();
  // The path as it is written, since a folder may move together with its configuration.
  source.origin = *settings["path"].text();
  const bool named_as_reports =
      lowercase(pattern).ends_with(".xml") || lowercase(pattern).ends_with(".trx");
  // The words for reports all mean the same: each file's content tells its format.
  const bool reports = settings["format"]
                           .choice({"csv", "tests", "junit", "nunit", "trx", "xunit"})
                           .value_or(named_as_reports ? "tests" : "csv") != "csv";
  const auto faults = select_faults(
      settings, source,
      reports ? std::vector<std::string>{"tests", "junit"} : std::vector<std::string>{"csv"});
  if (reports) {
    source.gives_faults |= !settings["faults"];
    source.forgets = true;
    source.feeds[FeedName::reports] =
        report_feed(pattern, faults ? read_failure_rules(faults->options) : FailureRules{});
    return;
  }
  static_cast<void>(select_releases(settings, source, {"csv"}));
  if (!settings["faults"] && !settings["releases"])
    source.gives_faults = source.gives_releases = true;
  auto feed = std::make_shared<CsvFeed>();
  feed->pattern = pattern;
  feed->releases = source.gives_releases;
  feed->faults = source.gives_faults;
  source.feeds[FeedName::rows] = feed;
}

}  // namespace regroup::file
