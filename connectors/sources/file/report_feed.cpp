#include "connectors/sources/file/report_feed.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "connectors/base/crypto.hpp"
#include "connectors/base/errors.hpp"
#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/report_leg.hpp"
#include "connectors/files/reports/report_file.hpp"
#include "connectors/sources/builds/ledger_fields.hpp"
#include "connectors/sources/file/found_files.hpp"
#include "connectors/sources/polling/cursor.hpp"
#include "connectors/test_name.hpp"

namespace regroup::file {
namespace {

constexpr std::size_t most_notes = 5;
constexpr const char* only_job = "tests";

struct Remark {
  std::string digest;  // Of the file's stamp.
  std::string text;
  bool unread = false;
};
REGROUP_JSON_FIELDS(Remark, UNDER_KEY(digest, "mark"), text, unread)

struct ReportCursor {
  std::set<std::string> seen;       // Digests of the stamps of the files that have been read.
  std::set<std::string> paths;      // Digests of their paths.
  std::set<std::string> rewritten;  // Those of the paths that have been written more than once.
  long long builds = 0;
  std::map<std::string, JobLedger> ledger;
  std::vector<Remark> remarks;  // On files that are still there, oldest first.
};
REGROUP_JSON_FIELDS(ReportCursor, seen, paths, rewritten, builds, ledger, remarks)

std::string digest_of(const std::string& text) { return fingerprint(text).substr(0, 16); }

bool repeats_a_test(const TestReport& report, const std::string& leg, const ReportFile& next) {
  const auto has = [&](const TestReport::Test& test, TestReport::Result least) {
    const auto known = report.cases.find(lasting_test_name(test.name));
    return known != report.cases.end() && known->second.contains(leg) &&
           known->second.at(leg).result >= least;
  };
  // Several files of one build may name the same suite. So a suite that comes again shows a new
  // build only if that suite had an error before.
  return std::any_of(next.cases.begin(), next.cases.end(),
                     [&](const ReportFile::Case& each) {
                       return has(each.test, TestReport::Result::skipped);
                     }) ||
         std::any_of(next.sound_suites.begin(), next.sound_suites.end(),
                     [&](const auto& suite) { return has(suite, TestReport::Result::failed); });
}

// An older cursor has months and random folders in the names of its legs.
std::map<std::string, std::set<std::string>> failing_legs_by_family(ReportCursor& cursor) {
  std::map<std::string, std::set<std::string>> legs;
  for (const auto& [name, test] : cursor.ledger[only_job].tests) {
    for (const auto& [leg, failure] : test.legs) {
      if (!cursor.rewritten.contains(digest_of(leg))) legs[without_passing_words(leg)].insert(leg);
    }
  }
  return legs;
}

// Unset for a file that is no readable report.
std::optional<ReportFile> read_or_remark(const Found& file, std::vector<Remark>& remarks) {
  const auto remark = [&](const std::string& text, bool unread) {
    remarks.push_back({digest_of(file.stamp), shorten(one_line(text), 1000), unread});
  };
  try {
    ReportFile report = read_report(file.path);
    if (!report.note.empty()) remark(report.note, false);
    return report;
  } catch (const InputError& error) {
    remark(error.what(), true);
    return std::nullopt;
  }
}

std::vector<std::string> notes_on(const std::vector<Remark>& remarks) {
  std::vector<std::string> notes;
  for (auto remark = remarks.rbegin(); remark != remarks.rend() && notes.size() < most_notes;
       ++remark)
    notes.push_back((remark->unread ? "passed over " : "") + remark->text);
  if (remarks.size() > most_notes)
    notes.push_back("there are notes on " +
                    counted(std::ssize(remarks) - std::ssize(notes), "older file") + " too");
  return notes;
}

class ReportFeed final : public Feed {
 public:
  ReportFeed(std::string pattern, FailureRules rules)
      : pattern_(std::move(pattern)), rules_(rules) {}

  bool read(Api& /*api*/, const PollRequest& request, Cursor& source_cursor,
            Page& page) const override {
    Json& state = source_cursor.position(FeedName::reports);
    const std::vector<Found> files = find_files(pattern_);
    const bool first_poll = state.empty();
    // After an edit the open faults are carried over, since their first reports may be gone.
    if (first_poll) state = source_cursor.before_edit;
    if (files.empty() && state.empty())
      throw PollFailure(fmt::format(
          "no report matches {} yet; check path, and that this user may read it", pattern_));
    if (!files.empty())
      page.written_at = std::chrono::floor<std::chrono::seconds>(files.back().written);
    auto cursor = state.get<ReportCursor>();
    if (first_poll) cursor.ledger[only_job].restate(rules_, request.now, page);
    enter_files(files, cursor, page);
    const auto unread = std::count_if(cursor.remarks.begin(), cursor.remarks.end(),
                                      [](const Remark& remark) { return remark.unread; });
    // With no report at all, a count of none would be a guess.
    if (unread > 0 && unread == std::ssize(files)) throw PollFailure(cursor.remarks.back().text);
    source_cursor.notes = notes_on(cursor.remarks);
    state = cursor;
    return false;
  }

 private:
  // The file's path without the folders that the pattern spells out, since those may be moved.
  [[nodiscard]] std::string name_of(const Found& file) const {
    const std::size_t folders = pattern_.rfind('/', pattern_.find_first_of("*?[")) + 1;
    return file.path.substr(std::min(folders, file.path.size()));
  }

  void enter_files(const std::vector<Found>& files, ReportCursor& cursor, Page& page) const {
    const std::set<std::string> seen = std::exchange(cursor.seen, {});
    const std::set<std::string> paths = std::exchange(cursor.paths, {});
    std::map<std::string, Remark> remarks;
    for (const Remark& remark : std::exchange(cursor.remarks, {})) remarks[remark.digest] = remark;
    auto former_legs = failing_legs_by_family(cursor);
    TestReport report;
    const Found* last = nullptr;
    for (const Found& file : files) {
      const std::string name = name_of(file);
      const std::string digest = digest_of(file.stamp);
      if (paths.contains(digest_of(name))) cursor.paths.insert(digest_of(name));
      if (seen.contains(digest)) {
        cursor.seen.insert(digest);
        const auto remark = remarks.find(digest);
        if (remark != remarks.end()) cursor.remarks.push_back(remark->second);
        if (remark == remarks.end() || !remark->second.unread) cursor.paths.insert(digest_of(name));
        continue;
      }
      std::optional<ReportFile> next = read_or_remark(file, cursor.remarks);
      // Mending a file's permissions does not change its stamp.
      if (next || access(file.path.c_str(), R_OK) == 0) cursor.seen.insert(digest);
      if (!next) continue;
      cursor.paths.insert(digest_of(name));
      // If a path is written a second time, the numbers in it cannot be a build's.
      if (paths.contains(digest_of(name))) cursor.rewritten.insert(digest_of(name));
      const std::string last_attempt = last_attempt_of(name);
      const std::string family = without_passing_words(without_build_ids(last_attempt));
      const std::string leg =
          cursor.rewritten.contains(digest_of(last_attempt)) ? last_attempt : family;
      // A later attempt has the last word on each test that did not pass.
      if (last_attempt != name)
        std::erase_if(next->cases, [](const ReportFile::Case& each) {
          return each.result != TestReport::Result::passed;
        });
      if (next->cases.empty()) continue;
      if (last != nullptr && repeats_a_test(report, leg, *next))
        enter(*last, std::exchange(report, {}), cursor, page);
      std::string group = std::filesystem::path(name).filename().string();
      std::erase_if(group, Scanner::is_digit);
      report.add_leg(leg, leg_of_group(group));
      if (leg != family) report.add_leg(leg, family);
      for (const std::string& former : former_legs[family]) report.add_leg(leg, former);
      report.add_leg(leg, leg);  // So that the ledger follows a test's former name within it.
      for (const ReportFile::Case& each : next->cases) report.add(leg, each.test, each.result);
      for (const TestReport::Test& suite : next->sound_suites)
        report.add(leg, suite, TestReport::Result::passed);
      last = &file;
    }
    if (last != nullptr) enter(*last, std::move(report), cursor, page);
  }

  void enter(const Found& last, TestReport report, ReportCursor& cursor, Page& page) const {
    // A name that another file of the build still uses has not been given up.
    std::erase_if(report.former_names,
                  [&](const auto& names) { return report.cases.contains(names.second); });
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

std::shared_ptr<const Feed> report_feed(std::string pattern, FailureRules rules) {
  return std::make_shared<ReportFeed>(std::move(pattern), rules);
}

}  // namespace regroup::file
