#include "connectors/sources/junit_feed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "connectors/base/crypto.hpp"
#include "connectors/base/errors.hpp"
#include "connectors/base/scanner.hpp"
#include "connectors/files/junit.hpp"
#include "connectors/files/report_leg.hpp"
#include "connectors/sources/found_files.hpp"
#include "connectors/sources/polling/ledger_fields.hpp"

namespace regroup::file {
namespace {

constexpr std::chrono::minutes longest_writing{10};
constexpr const char* only_job = "tests";

struct ReportCursor {
  std::set<std::string> seen;  // These three hold marks: of stamps, and then of paths.
  std::set<std::string> paths;
  std::set<std::string> rewritten;
  long long builds = 0;
  std::map<std::string, JobLedger> ledger;
};
REGROUP_JSON_FIELDS(ReportCursor, seen, paths, rewritten, builds, ledger)

std::string mark_of(const std::string& text) { return fingerprint(text).substr(0, 16); }

bool repeats_a_test(const TestReport& report, const std::string& leg, const JunitReport& next) {
  return std::any_of(next.cases.begin(), next.cases.end(), [&](const JunitReport::Case& each) {
    const auto known = report.cases.find(each.test.name);
    return known != report.cases.end() && known->second.contains(leg);
  });
}

class JunitFeed final : public Feed {
 public:
  JunitFeed(std::string pattern, FailureRules rules)
      : pattern_(std::move(pattern)), rules_(rules) {}

  bool read(Api& /*api*/, const PollRequest& request, Json& state, Page& page) const override {
    const std::vector<Found> files = find_files(pattern_);
    const bool first_poll = state.empty();
    if (first_poll) state = earlier_state(request);
    if (files.empty() && state.empty())
      throw PollFailure(fmt::format(
          "no report matches {} yet; check path, and that this user may read it", pattern_));
    auto cursor = state.get<ReportCursor>();
    cursor.ledger[only_job].upgrade(request.now);
    if (first_poll) cursor.ledger[only_job].restate(rules_, request.now, page);
    enter_files(files, request.now, cursor, page);
    state = cursor;
    return false;
  }

 private:
  // After an edit, the faults go on from where they were: their first reports may be gone.
  static Json earlier_state(const PollRequest& request) {
    const Json feeds = Json::parse(request.earlier_cursor, nullptr, false);
    return feeds.is_array() && !feeds.empty() && feeds[0].contains("ledger") ? feeds[0]
                                                                             : Json::object();
  }

  // Below the folders that the pattern spells out, which may move.
  [[nodiscard]] std::string name_of(const Found& file) const {
    const std::size_t folders = pattern_.rfind('/', pattern_.find_first_of("*?[")) + 1;
    return file.path.substr(std::min(folders, file.path.size()));
  }

  void enter_files(const std::vector<Found>& files, Instant now, ReportCursor& cursor,
                   Page& page) const {
    const std::set<std::string> seen = std::exchange(cursor.seen, {});
    const std::set<std::string> paths = std::exchange(cursor.paths, {});
    TestReport report;
    const Found* last = nullptr;
    for (const Found& file : files) {
      const std::string name = name_of(file);
      cursor.seen.insert(mark_of(file.stamp));
      cursor.paths.insert(mark_of(name));
      if (seen.contains(mark_of(file.stamp))) continue;
      // The numbers in a name that comes again are not a build's.
      if (paths.contains(mark_of(name))) cursor.rewritten.insert(mark_of(name));
      const std::string family = without_build_marks(name);
      const std::string leg = cursor.rewritten.contains(mark_of(name)) ? name : family;
      JunitReport next;
      try {
        next = read_junit(file.path);
      } catch (const InputError&) {
        // What a killed run left must not hold up the reports after it.
        if (&file == &files.back() || now - file.written < longest_writing) throw;
      }
      if (next.cases.empty()) continue;
      if (last != nullptr && repeats_a_test(report, leg, next))
        enter(*last, std::exchange(report, {}), cursor, page);
      std::string group = std::filesystem::path(name).filename().string();
      std::erase_if(group, Scanner::is_digit);
      report.add_leg(leg, leg_of_group(group));
      if (leg != family) report.add_leg(leg, family);
      for (const JunitReport::Case& each : next.cases) report.add(leg, each.test, each.result);
      last = &file;
    }
    if (last != nullptr) enter(*last, report, cursor, page);
  }

  void enter(const Found& last, const TestReport& report, ReportCursor& cursor, Page& page) const {
    const Build build{.id = fingerprint(last.stamp).substr(0, 12),
                      .job = only_job,
                      .order = ++cursor.builds,
                      .outcome = Build::Outcome::failed,
                      .at = std::chrono::floor<std::chrono::seconds>(last.written),
                      .label = std::filesystem::path(last.path).filename().string()};
    cursor.ledger[only_job].enter_report(rules_, build, report, page);
  }

  std::string pattern_;
  FailureRules rules_;
};

}  // namespace

std::shared_ptr<const Feed> junit_feed(std::string pattern, FailureRules rules) {
  return std::make_shared<JunitFeed>(std::move(pattern), rules);
}

}  // namespace regroup::file
