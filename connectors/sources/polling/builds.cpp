#include "connectors/sources/polling/builds.hpp"

#include <algorithm>
#include <tuple>

#include "connectors/base/json_fields.hpp"

namespace regroup {

REGROUP_JSON_FIELDS(Build, id, job, order, outcome, at, label, link, reference, ran_all_tests)

namespace {

constexpr std::chrono::days longest_build{35};  // GitHub's limit, waiting included.
// A first sync enters only this many of the newest builds: each test report costs a request.
constexpr std::size_t most_reports = 200;
constexpr std::size_t most_outcomes = 2000;

struct BuildCursor {
  Json list = Json::object();
  bool listed = false;  // In this poll.
  std::map<std::string, Build> unfinished;
  std::set<std::string> unseen;          // The unfinished ones that this poll's list did not show.
  std::vector<Build> waiting;            // Finished, and not yet in the ledger; newest first.
  std::map<std::string, Build> entered;  // The last of each job.
  Json ledger = Json::object();
};
REGROUP_JSON_FIELDS(BuildCursor, list, listed, unfinished, unseen, waiting, entered, ledger)

class BuildFeed final : public Feed {
 public:
  explicit BuildFeed(BuildWatch watch) : watch_(std::move(watch)) {}

  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const override {
    auto cursor = state.get<BuildCursor>();
    if (!request.step.continuing) begin_poll(cursor);
    if (!cursor.listed) {
      const Scanned scanned = scan(watch_.listing, api, request, cursor.list);
      for (const JsonView& item : scanned.items) take(item, cursor, page);
      cursor.listed = !scanned.more;
    } else if (!cursor.unseen.empty()) {
      auto asked = cursor.unfinished.extract(*cursor.unseen.begin());
      cursor.unseen.erase(cursor.unseen.begin());
      if (const auto item = watch_.refresh(api, asked.mapped())) take(*item, cursor, page);
      if (request.now - asked.mapped().at > longest_build) cursor.unfinished.erase(asked.key());
    } else {
      enter_oldest(api, cursor, page);
    }
    order_waiting(cursor.waiting);
    state = cursor;
    return !cursor.listed || !cursor.unseen.empty() || !cursor.waiting.empty();
  }

 private:
  static void begin_poll(BuildCursor& cursor) {
    cursor.listed = false;
    cursor.unseen.clear();
    for (const auto& [id, build] : cursor.unfinished) cursor.unseen.insert(id);
  }

  void take(const JsonView& item, BuildCursor& cursor, Page& page) const {
    const std::optional<Build> build = watch_.read(item);
    if (!build) return;
    cursor.unseen.erase(build->id);
    cursor.unfinished.erase(build->id);
    if (build->outcome == Build::Outcome::unfinished) {
      if (watch_.refresh) cursor.unfinished.emplace(build->id, *build);
      return;
    }
    if (watch_.releases && build->outcome == Build::Outcome::good) {
      page.events.push_back({.kind = EventKind::release,
                             .id = build->id,
                             .at = build->at,
                             .label = build->label,
                             .link = build->link});
    }
    const auto last = cursor.entered.find(build->job);
    const bool is_new =
        last == cursor.entered.end() ||
        std::tie(build->order, build->at) > std::tie(last->second.order, last->second.at);
    if (watch_.faults && is_new) {
      std::erase_if(cursor.waiting, [&](const Build& other) { return other.id == build->id; });
      cursor.waiting.push_back(*build);
    }
  }

  void order_waiting(std::vector<Build>& waiting) const {
    std::sort(waiting.begin(), waiting.end(), [](const Build& a, const Build& b) {
      return std::tie(a.order, a.id) > std::tie(b.order, b.id);
    });
    waiting.resize(std::min(waiting.size(), watch_.report ? most_reports : most_outcomes));
  }

  // A report that is broken for good must not hold up those after it, if the newest can be read.
  TestReport fetch_report(Api& api, const Build& build, const BuildCursor& cursor) const {
    try {
      return watch_.report(api, build);
    } catch (const PollFailure& failure) {
      if (cursor.waiting.empty() || failure.retry_after) throw;
      static_cast<void>(watch_.report(api, cursor.waiting.front()));
      return {};
    }
  }

  // One build where it costs a request, else all.
  void enter_oldest(Api& api, BuildCursor& cursor, Page& page) const {
    while (!cursor.waiting.empty()) {
      const Build build = std::move(cursor.waiting.back());
      cursor.waiting.pop_back();
      cursor.entered[build.job] = build;
      if (watch_.report) {
        enter_report(*watch_.faults, build, fetch_report(api, build, cursor), cursor.ledger, page);
        return;
      }
      enter_outcome(*watch_.faults, build, cursor.ledger, page);
    }
  }

  BuildWatch watch_;
};

}  // namespace

FailureRules read_branch_failure_rules(const Settings& source, const Selection& faults) {
  static_cast<void>(source.required("branch", "main"));  // Unfinished work may fail in peace.
  return read_failure_rules(faults.options);
}

std::shared_ptr<const Feed> build_feed(BuildWatch watch) {
  return std::make_shared<BuildFeed>(std::move(watch));
}

}  // namespace regroup
