// Native CSV, trackers' exports and test reports, read again when they change.
#include <fmt/format.h>

#include <map>
#include <utility>

#include "connectors/base/crypto.hpp"
#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/history_file.hpp"
#include "connectors/files/layout.hpp"
#include "connectors/sources/file/found_files.hpp"
#include "connectors/sources/file/report_feed.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/polling/cursor.hpp"

namespace regroup::file {
namespace {

// A list, or one text with commas, as on the command line.
std::vector<std::string> names_in(const Settings& key) {
  const std::vector<std::string> names = key.texts();
  return names.size() == 1 ? split(names.front(), ',') : names;
}

std::vector<std::string> read_columns(const Settings& key) {
  std::vector<std::string> pairs;
  if (key.is_map()) {
    for (const Settings& entry : key.entries()) pairs.push_back(entry.key() + "=" + *entry.text());
  } else {
    pairs = names_in(key);
  }
  try {
    static_cast<void>(read_column_map(pairs));
  } catch (const InputError& error) {
    key.fail("is wrong: " +
             replace_all(replace_all(error.what(), "--columns: ", ""), "--columns", "columns"));
  }
  return pairs;
}

HistoryFileOptions read_options(const Settings& settings, const Source& source) {
  using enum HistoryFileOptions::DateOrder;
  const auto order = settings["date_order"].choice({"dmy", "mdy", "ymd"});
  const auto zone = settings["time_zone"].text();
  if (zone && !TimeZone::named(*zone))
    settings["time_zone"].fail_value("is no time zone; write a name such as Europe/Berlin");
  return {.columns = read_columns(settings["columns"]),
          .bug_types = names_in(settings["bug_types"]),
          .release_types = names_in(settings["release_types"]),
          .closed_statuses = names_in(settings["closed_statuses"]),
          .open_statuses = names_in(settings["open_statuses"]),
          .date_order = !order           ? unknown
                        : order == "dmy" ? day_first
                        : order == "mdy" ? month_first
                                         : year_first,
          .zone = zone ? TimeZone::named(*zone) : std::nullopt,
          .usual_zone = source.usual_zone,
          .encoding = settings["encoding"].text().value_or("")};
}

// The reader's remedies name the options of `import`.
std::string with_keys_for_options(std::string text) {
  for (const std::string& option : split("columns bug-types release-types closed-statuses "
                                         "open-statuses date-order time-zone encoding",
                                         ' '))
    text = replace_all(text, fmt::format("--{}", option),
                       fmt::format("the key {}", replace_all(option, "-", "_")));
  return text;
}

struct CsvFeed final : Feed {
  std::string pattern;
  HistoryFileOptions options;
  bool releases = false;
  bool faults = false;

  bool read(Api& /*api*/, const PollRequest& request, Cursor& cursor, Page& page) const override {
    Json& state = cursor.position(FeedName::rows);
    const std::vector<Found> files = find_files(pattern);
    if (files.empty())
      throw PollFailure(
          fmt::format("no file matches {}; check path, and that this user may read it", pattern));
    page.written_at = std::chrono::floor<std::chrono::seconds>(files.back().written);
    std::string stamps;
    for (const Found& file : files) stamps += file.stamp;
    const bool unchanged = state.value("seen", "") == fingerprint(stamps);
    if (unchanged && state.value("whole", false)) return false;
    // A file that is being written may lack rows that are not gone.
    page.whole = unchanged || request.now - files.back().written > std::chrono::minutes{1};
    state = {{"seen", fingerprint(stamps)}, {"whole", page.whole}};
    std::map<std::pair<EventKind, std::string>, Event> newest;
    const auto take = [&](const Event& event) {
      if (event.kind == EventKind::fault ? faults : releases)
        newest[{event.kind, event.id}] = event;
    };
    try {
      for (const Found& file : files)
        cursor.notes = read_history_file(file.path, options, take).notes;
    } catch (const InputError& error) {
      throw PollFailure(with_keys_for_options(error.what()));
    }
    for (std::string& note : cursor.notes) {
      note = with_keys_for_options(note);
      if (note.ends_with('.')) note.pop_back();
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
  feed->options = read_options(settings, source);
  feed->releases = source.gives_releases;
  feed->faults = source.gives_faults;
  source.feeds[FeedName::rows] = feed;
}

}  // namespace regroup::file
