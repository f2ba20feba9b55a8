#include "connectors/sources/builds/build_feed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "connectors/sources/builds/build_cursor.hpp"
#include "connectors/sources/polling/cursor.hpp"

namespace regroup {
namespace {

constexpr std::chrono::days longest_build{35};  // GitHub's limit, waiting included.
// A first sync enters only this many of the newest builds: each test report costs a request.
constexpr std::size_t most_reports = 200;
constexpr std::size_t most_outcomes = 2000;
// A job is taken for deleted once it is missing for this long, or idle while others run.
constexpr std::chrono::hours longest_missing{1};
constexpr std::chrono::days longest_idle{90};

bool has_failures(const BuildCursor& cursor, const std::string& job) {
  const auto ledger = cursor.ledger.find(job);
  return ledger != cursor.ledger.end() && !ledger->second.tests.empty();
}

Build last_entered(const BuildCursor& cursor) {
  Build last;
  for (const auto& [job, build] : cursor.entered) {
    if (build.at > last.at) last = build;
  }
  return last;
}

void queue_build(const Build& build, BuildCursor& cursor) {
  std::erase_if(cursor.waiting, [&](const Build& other) { return other.id == build.id; });
  cursor.waiting.push_back(build);
}

class BuildFeed final : public Feed {
 public:
  explicit BuildFeed(BuildWatch watch) : watch_(std::move(watch)) {}

  bool read(Api& api, const PollRequest& request, Cursor& source_cursor,
            Page& page) const override {
    Json& position = source_cursor.position(FeedName::builds);
    const bool first_page = position.empty() || !request.step.continuing;
    BuildCursor cursor =
        position.empty()
            ? begin_sync(api, source_cursor.before_edit.get<BuildCursor>(), request.now, page)
            : position.get<BuildCursor>();
    cursor.branch = watch_.branch;
    if (first_page) begin_poll(request, cursor);
    if (!cursor.listed) {
      const Scanned scanned = scan(watch_.listing, api, request, cursor.list);
      for (const JsonView& item : scanned.items) take(api, item, cursor, page);
      cursor.listed = !scanned.more;
      if (cursor.listed && watch_.under_way) {
        for (const JsonView& item : watch_.under_way(api)) take(api, item, cursor, page);
      }
    } else if (!cursor.unseen.empty()) {
      auto asked = cursor.unfinished.extract(*cursor.unseen.begin());
      cursor.unseen.erase(cursor.unseen.begin());
      if (const auto item = watch_.refresh(api, asked.mapped())) take(api, *item, cursor, page);
      if (request.now - asked.mapped().at > longest_build) cursor.unfinished.erase(asked.key());
    } else if (!cursor.checks.due.empty()) {
      count(cursor.checks.decide_first(watch_.jobs(api, cursor.checks.due.begin()->second)), cursor,
            page);
    } else if (!cursor.waiting.empty()) {
      enter_oldest(api, request.now, cursor, page);
    } else {
      check_names(api, cursor);
      dismiss_lost_jobs(api, request.now, cursor, page);
      cursor.check_due = false;
    }
    order_waiting(cursor.waiting);
    position = cursor;
    return !cursor.listed || !cursor.unseen.empty() || !cursor.checks.due.empty() ||
           !cursor.waiting.empty() || cursor.check_due;
  }

 private:
  // After an edit, the list is read afresh. But the open faults are carried over, because the
  // server may have discarded the builds that began them.
  BuildCursor begin_sync(Api& api, BuildCursor before_edit, Instant now, Page& page) const {
    BuildCursor cursor{.branch = before_edit.branch,
                       .incomplete = std::move(before_edit.incomplete),
                       .entered = std::move(before_edit.entered),
                       .finished = std::move(before_edit.finished),
                       .ledger = std::move(before_edit.ledger),
                       .commits = std::move(before_edit.commits)};
    for (BuiltCommit& commit : cursor.commits) commit.inherited = true;
    const std::string earlier = cursor.branch.value_or(watch_.branch);
    const bool narrowed = earlier.empty() && !watch_.branch.empty();
    // If the earlier branch is gone, it was renamed to the present one.
    const bool same_branch = earlier == watch_.branch || narrowed || is_gone(api, earlier, cursor);
    const bool same_kind =
        std::all_of(cursor.ledger.begin(), cursor.ledger.end(), [&](const auto& job) {
          return job.second.tests.empty() || job.second.holds_outcomes() == !watch_.report;
        });
    if (watch_.faults && same_branch && same_kind) {
      for (auto& [job, ledger] : cursor.ledger) {
        if (narrowed) ledger.dismiss_other_branches(watch_.branch, now, page);
        ledger.restate(*watch_.faults, now, page);
      }
      cursor.check_due = !cursor.ledger.empty();
    } else {
      for (auto& [job, ledger] : cursor.ledger) ledger.dismiss(now, page);
      cursor = {.commits = std::move(cursor.commits)};
    }
    return cursor;
  }

  void begin_poll(const PollRequest& request, BuildCursor& cursor) const {
    cursor.listed = false;
    cursor.check_due |= request.reconciles();
    for (const auto& [id, build] : std::exchange(cursor.incomplete, {})) queue_build(build, cursor);
    for (const auto& [job, build] : cursor.entered) {
      if (watch_.reruns_keep_place && has_failures(cursor, job) &&
          request.now - build.at <= longest_build)
        cursor.unfinished.try_emplace(build.id, build);
    }
    for (const Build& build : cursor.checks.to_refresh(request.now - longest_build)) {
      if (watch_.refresh) cursor.unfinished.try_emplace(build.id, build);
      // Such a list shows no change when a build has gone on to its next approval.
      if (watch_.under_way) cursor.checks.verdicts.at(build.id).outdated = true;
    }
    cursor.unseen.clear();
    for (const auto& [id, build] : cursor.unfinished) cursor.unseen.insert(id);
  }

  void take(Api& api, const JsonView& item, BuildCursor& cursor, Page& page) const {
    const std::optional<Build> build = watch_.read(api, item);
    if (!build) return;
    cursor.unseen.erase(build->id);
    cursor.unfinished.erase(build->id);
    if (const std::optional<Build> known = cursor.checks.resolve(*build))
      count(*known, cursor, page);
  }

  void count(const Build& build, BuildCursor& cursor, Page& page) const {
    if (build.outcome == Build::Outcome::unfinished) {
      if (watch_.refresh) cursor.unfinished.emplace(build.id, build);
      return;
    }
    if (watch_.releases) count_release(build, cursor.commits, page);
    const bool has_verdict =
        build.outcome == Build::Outcome::good || build.outcome == Build::Outcome::failed;
    if (!watch_.faults || (!watch_.report && !has_verdict)) return;
    const auto last = cursor.entered.find(build.job);
    if (last != cursor.entered.end() && last->second.id == build.id)
      last->second.cause = build.cause;
    // An older build that finishes late, or is run again, may have legs that newer builds lack.
    if (last == cursor.entered.end() || build.at > cursor.finished[build.job] ||
        std::tie(build.order, build.at) > std::tie(last->second.order, last->second.at)) {
      if (build.cause != Build::Cause::housekeeping || has_failures(cursor, build.job))
        queue_build(build, cursor);
    }
  }

  void order_waiting(std::vector<Build>& waiting) const {
    std::sort(waiting.begin(), waiting.end(), [](const Build& a, const Build& b) {
      return std::tie(a.order, a.id) > std::tie(b.order, b.id);
    });
    waiting.resize(std::min(waiting.size(), watch_.report ? most_reports : most_outcomes));
  }

  // A report that is broken for good must not hold up later builds. So it is skipped if the newest
  // build's report can be read, which shows that the server works.
  TestReport fetch_report(Api& api, const Build& build, const BuildCursor& cursor) const {
    try {
      return watch_.report(api, build, has_failures(cursor, build.job));
    } catch (const PollFailure& failure) {
      if (cursor.waiting.empty() || failure.retry_after) throw;
      static_cast<void>(watch_.report(api, cursor.waiting.front(), false));
      return {};
    }
  }

  // Enters one build for each page when each needs its own request for test results, and else all.
  void enter_oldest(Api& api, Instant now, BuildCursor& cursor, Page& page) const {
    while (!cursor.waiting.empty()) {
      const Build build = std::move(cursor.waiting.back());
      cursor.waiting.pop_back();
      Build& last = cursor.entered[build.job];
      // A housekeeping run begins no fault. It is entered only to end a fault that its job has.
      if (build.cause == Build::Cause::housekeeping &&
          (last.cause != Build::Cause::housekeeping || !has_failures(cursor, build.job)))
        continue;
      if (build.order >= last.order) last = build;
      cursor.finished[build.job] = std::max(cursor.finished[build.job], build.at);
      if (watch_.report) {
        const TestReport report = fetch_report(api, build, cursor);
        if (report.growing && now - build.at <= longest_build) cursor.incomplete[build.id] = build;
        cursor.ledger[build.job].enter_report(*watch_.faults, build, report, page);
        return;
      }
      cursor.ledger[build.job].enter_outcome(*watch_.faults, build, page);
    }
  }

  bool is_gone(Api& api, const std::string& branch, const BuildCursor& cursor) const {
    return !branch.empty() && watch_.branch_is_gone &&
           watch_.branch_is_gone(api, branch, last_entered(cursor));
  }

  // A deleted branch or job gives no error: its list of builds simply stops growing.
  void check_names(Api& api, const BuildCursor& cursor) const {
    if (watch_.verify_jobs) watch_.verify_jobs(api);
    if (!is_gone(api, watch_.branch, cursor)) return;
    throw PollFailure(
        fmt::format("{} has no branch \"{}\"; if it was renamed or deleted, change branch",
                    api.server().subject, watch_.branch));
  }

  void dismiss_lost_jobs(Api& api, Instant now, BuildCursor& cursor, Page& page) const {
    const Instant last_build = last_entered(cursor).at;
    std::map<std::string, Instant> missing;
    std::vector<std::string> excluded;
    for (auto& [job, ledger] : cursor.ledger) {
      if (ledger.tests.empty()) continue;
      JobStatus job_status = watch_.job_status ? watch_.job_status(api, job) : JobStatus::present;
      if (job_status == JobStatus::excluded) excluded.push_back(job);
      if (job_status == JobStatus::missing) {
        missing[job] = cursor.missing_since.try_emplace(job, now).first->second;
        if (now - missing[job] < longest_missing) job_status = JobStatus::present;
      }
      if (job_status != JobStatus::present || last_build - cursor.finished[job] > longest_idle)
        ledger.dismiss(now, page);
    }
    cursor.missing_since = std::move(missing);
    for (const std::string& job : excluded) {  // If the job is selected again, it is read anew.
      cursor.ledger.erase(job);
      cursor.entered.erase(job);
      cursor.finished.erase(job);
    }
  }

  BuildWatch watch_;
};

}  // namespace

std::optional<std::vector<JsonView>> read_whole_list(
    Api& api, std::string url, std::string_view key,
    const std::function<std::string(Api&, const Reply&)>& next_url) {
  constexpr int most_pages = 20;
  std::vector<JsonView> all;
  for (int pages = 0; !url.empty(); ++pages) {
    if (pages == most_pages) throw PollFailure(pages_in_a_circle);
    const std::optional<Reply> reply = api.get_if_allowed(url);
    if (!reply || !(key.empty() ? reply->json : reply->json[key]).is_list()) return std::nullopt;
    for (JsonView& item : reply->list(key)) all.push_back(std::move(item));
    url = next_url(api, *reply);
  }
  return all;
}

FailureRules read_branch_failure_rules(const Settings& source, const Selection& faults) {
  static_cast<void>(
      source.required("branch", "main"));  // Failures on feature branches are no faults.
  return read_failure_rules(faults.options);
}

void add_build_feed(BuildWatch watch, Source& source) {
  source.forgets = true;
  source.feeds[FeedName::builds] = std::make_shared<BuildFeed>(std::move(watch));
}

}  // namespace regroup
