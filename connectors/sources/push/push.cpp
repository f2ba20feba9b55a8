// Test reports and native CSV that are sent to regroup. A poll only tells when the last one came.
#include <fmt/format.h>

#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/text_file.hpp"
#include "connectors/files/foreign_format.hpp"
#include "connectors/files/history_file.hpp"
#include "connectors/files/reports/report_file.hpp"
#include "connectors/sources/builds/ledger_fields.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/polling/cursor.hpp"
#include "connectors/sources/push/pushed_builds.hpp"

namespace regroup {

REGROUP_JSON_FIELDS(TestReport::Case, result, suite, stands_for, may_fail)
REGROUP_JSON_FIELDS(TestReport::Leg, suites, groups, parents, former_names)
REGROUP_JSON_FIELDS(TestReport, cases, legs, former_names, NOT_STORED(growing))

namespace push {

REGROUP_JSON_FIELDS(PushedBuild, id, order, at, commit, failing_legs, good_since)
REGROUP_JSON_FIELDS(PushedBuilds, recent, ledger, newest, open_faults)

namespace {

struct PushCursor {
  std::optional<Instant> waiting_since;
  std::optional<Instant> pushed_at;
  long long pushes = 0;  // So that each push changes the cursor.
  std::string branch;    // As it was configured.
  PushedBuilds builds;
};
REGROUP_JSON_FIELDS(PushCursor, waiting_since, pushed_at, pushes, branch, builds)

std::string short_branch(const std::string& name) { return replace_all(name, "refs/heads/", ""); }

bool is_meant_as_report(const Push& push) {
  refuse_binary(push.file, "send a test report in XML, or native CSV");
  std::string head;
  if (!TextReader(push.file).read(head))
    throw InputError("the body is empty; check the file that you send");
  return !text_format(head).empty();
}

TestReport read_leg(const Push& push, Page& page) {
  ReportFile file = read_report(push.file);
  if (push.build.empty())
    throw InputError("a test report needs its build's id; add ?build=ID to the address");
  const std::string leg = push.leg.empty() ? "tests" : push.leg;
  page.receipt = fmt::format("Stored {}, {} failing, as leg {} of build {}.{}",
                             counted(std::ssize(file.cases), "test"),
                             grouped(file.count(TestReport::Result::failed)), leg, push.build,
                             file.note.empty() ? "" : " Note: " + file.note + ".");
  TestReport report;
  report.add_leg(leg, leg);  // So that the ledger follows a test's former name within it.
  for (const ReportFile::Case& each : file.cases) report.add(leg, each.test, each.result);
  for (const TestReport::Test& suite : file.sound_suites)
    report.add(leg, suite, TestReport::Result::passed);
  return report;
}

void read_rows(const Push& push, Instant now, Page& page) {
  const HistoryFileSummary file = read_history_file(push.file, {}, [&](const Event& event) {
    if (event.closed_at.value_or(event.at) - now > std::chrono::days{366})
      throw RowError("its time is over a year ahead; check the year");
    page.events.push_back(event);
  });
  if (file.format != "native")
    throw InputError(
        "the body is a tracker's export; send native CSV, whose first line is kind,id,at,closed_at,"
        "title");
  page.receipt = fmt::format("Stored {}.", counted(file.rows, "row"));
}

// The readers of files name a path, and some of their remedies are for a source that polls.
std::string for_sender(std::string text, const Push& push) {
  text = replace_all(text, push.file, "body");
  text = replace_all(text, ", or narrow path so that it matches reports only", "");
  return replace_all(
      text, "if it is still being written, the next poll reads it, and otherwise remove it",
      "send the whole report once the tests have ended");
}

struct PushFeed final : Feed {
  FailureRules rules;
  std::string branch;
  bool releases = false;
  bool faults = false;

  bool read(Api& /*api*/, const PollRequest& request, Cursor& source_cursor,
            Page& page) const override {
    Json& state = source_cursor.position(FeedName::pushes);
    const bool is_new_sync = state.empty();
    auto cursor = (is_new_sync ? source_cursor.before_edit : state).get<PushCursor>();
    if (is_new_sync) {
      if (!cursor.waiting_since) cursor.waiting_since = request.now;
      // The faults of a former branch are dismissed.
      if (!cursor.branch.empty() && !branch.empty() && cursor.branch != branch)
        cursor.builds = {.open_faults = cursor.builds.open_faults};
      cursor.branch = branch;
      cursor.builds.restate(rules, request.now, page);
    }
    if (request.push != nullptr) take(*request.push, request.now, cursor, page);
    std::erase_if(page.events, [&](const Event& event) {
      return !(event.kind == EventKind::fault ? faults : releases);
    });
    page.written_at = cursor.pushed_at;
    page.waiting_since = cursor.waiting_since;
    state = cursor;
    return false;
  }

  void take(const Push& push, Instant now, PushCursor& cursor, Page& page) const try {
    if (is_meant_as_report(push)) {
      const TestReport report = read_leg(push, page);
      if (!branch.empty() && !push.branch.empty() && short_branch(push.branch) != branch) {
        page.receipt = fmt::format("Ignored: this source counts only the branch {}.", branch);
        return;
      }
      cursor.builds.enter(rules, push, report, now, page);
    } else {
      read_rows(push, now, page);
    }
    page.receipt = for_sender(page.receipt, push);
    cursor.pushed_at = now;
    ++cursor.pushes;
  } catch (const InputError& error) {
    throw PollFailure(for_sender(error.what(), push));
  }
};

}  // namespace

void configure(const Settings& settings, Source& source) {
  source.push_token = settings.required("token", "{env: PUSH_TOKEN}").renewable_secret();
  source.server.redactor.add(source.push_token->first);
  source.forgets = true;  // What was pushed cannot be read again.
  const auto faults = select_faults(settings, source, {"tests", "csv"});
  static_cast<void>(select_releases(settings, source, {"builds", "csv"}));
  // Each body tells its own kind, so another word under `faults` excludes nothing.
  if (faults) source.fault_filters = "pushes";
  auto feed = std::make_shared<PushFeed>();
  if (faults) feed->rules = read_failure_rules(faults->options);
  feed->branch = short_branch(settings["branch"].text().value_or(""));
  feed->releases = source.gives_releases;
  feed->faults = source.gives_faults;
  source.feeds[FeedName::pushes] = feed;
}

}  // namespace push
}  // namespace regroup
