// Native CSV and JUnit XML files, read again when they change.
#include <fmt/format.h>
#include <glob.h>
#include <sys/stat.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "connectors/base/crypto.hpp"
#include "connectors/base/handles.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/history_file.hpp"
#include "connectors/files/junit.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/polling/failure_ledger.hpp"
#include "connectors/sources/polling/filters.hpp"

namespace regroup::file {
namespace {

struct Found {
  std::string path;
  std::string stamp;  // Changes when the file does.
  std::chrono::sys_time<std::chrono::nanoseconds> written;
};

// Oldest first.
std::vector<Found> find_files(const std::string& pattern) {
  glob_t matches{};
  const Handle<glob_t, globfree> owned(&matches);
  const int result = glob(pattern.c_str(), GLOB_NOCHECK, nullptr, &matches);
  if (result != 0) throw PollFailure(fmt::format("cannot search for {}; check path", pattern));
  std::vector<Found> files;
  for (const char* path : std::span(matches.gl_pathv, matches.gl_pathc)) {
    struct stat file {};
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode)) continue;
    const auto written =
        std::chrono::seconds{file.st_mtim.tv_sec} + std::chrono::nanoseconds{file.st_mtim.tv_nsec};
    files.push_back({path, fmt::format("{} {} {}", path, written.count(), file.st_size),
                     decltype(Found::written){written}});
  }
  std::sort(files.begin(), files.end(), [](const Found& a, const Found& b) {
    return std::tie(a.written, a.path) < std::tie(b.written, b.path);
  });
  return files;
}

struct CsvFeed final : Feed {
  std::string pattern;
  bool releases = false;
  bool faults = false;

  bool read(Api& /*api*/, const PollRequest& request, Json& state, Page& page) const override {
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

// The new reports of a poll are one build, until a test comes up that the build already has.
struct JunitFeed final : Feed {
  std::string pattern;
  FailureRules rules;

  bool read(Api& /*api*/, const PollRequest& /*request*/, Json& state, Page& page) const override {
    const std::vector<Found> files = find_files(pattern);
    if (files.empty() && state.empty())
      throw PollFailure(fmt::format(
          "no report matches {} yet; check path, and that this user may read it", pattern));
    const auto seen = state.value("seen", std::set<std::string>{});
    state.emplace("ledger", Json::object());
    std::set<std::string> present;
    TestReport report;
    const Found* last = nullptr;
    for (const Found& file : files) {
      const std::string mark = fingerprint(file.stamp).substr(0, 16);
      present.insert(mark);
      if (seen.contains(mark)) continue;
      const TestReport next = read_junit(file.path).tests;
      if (std::any_of(next.cases.begin(), next.cases.end(),
                      [&](const auto& test) { return report.cases.contains(test.first); })) {
        enter(*last, std::exchange(report, {}), state, page);
      }
      for (const auto& [name, test] : next.cases) report.add(name, test.group, test.result);
      last = &file;
    }
    if (last != nullptr) enter(*last, report, state, page);
    state["seen"] = present;
    return false;
  }

  void enter(const Found& last, const TestReport& report, Json& state, Page& page) const {
    const long long number = state.value("builds", 0LL) + 1;
    state["builds"] = number;
    const Build build{.id = fingerprint(last.stamp).substr(0, 12),
                      .job = "tests",
                      .order = number,
                      .outcome = Build::Outcome::failed,
                      .at = std::chrono::floor<std::chrono::seconds>(last.written),
                      .label = std::filesystem::path(last.path).filename().string()};
    enter_report(rules, build, report, state["ledger"], page);
  }
};

}  // namespace

void configure(const Settings& settings, Source& source) {
  const std::string pattern = settings.required("path", "history.csv").path()->string();
  source.origin =
      *settings["path"].text();  // As written: a folder may move together with its configuration.
  const bool junit =
      settings["format"]
          .choice({"csv", "junit"})
          .value_or(lowercase(pattern).ends_with(".xml") ? "junit" : "csv") == "junit";
  const auto faults = select_faults(
      settings, source,
      junit ? std::vector<std::string>{"tests", "junit"} : std::vector<std::string>{"csv"});
  if (junit) {
    source.gives_faults |= !settings["faults"];
    auto feed = std::make_shared<JunitFeed>();
    feed->pattern = pattern;
    if (faults) feed->rules = read_failure_rules(faults->options);
    source.feeds.push_back(feed);
    return;
  }
  static_cast<void>(select_releases(settings, source, {"csv"}));
  if (!settings["faults"] && !settings["releases"])
    source.gives_faults = source.gives_releases = true;
  auto feed = std::make_shared<CsvFeed>();
  feed->pattern = pattern;
  feed->releases = source.gives_releases;
  feed->faults = source.gives_faults;
  source.feeds.push_back(feed);
}

}  // namespace regroup::file
