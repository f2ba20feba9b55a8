#include "connectors/sources/trackers/tracker_driver.hpp"

#include <utility>

#include "connectors/sources/polling/cursor.hpp"
#include "connectors/sources/trackers/item_classifier.hpp"
#include "connectors/sources/trackers/milestone.hpp"
#include "connectors/sources/trackers/name_checks.hpp"

namespace regroup {
namespace {

constexpr std::size_t longest_short_list = 200;

// A timer that starts the program every few minutes must not read a long list each time.
bool was_just_read(const PollRequest& request, std::optional<Instant> read_at) {
  return request.after_restart && read_at && abs(request.now - *read_at) < std::chrono::hours{1};
}

// Deletions never show in a list of changes. So a poll that reconciles lists the open issues, and
// then looks up each fault that is stored as open but was not in that list.
struct Reconciliation {
  bool listing = false;
  bool second_pass = false;
  std::size_t listed = 0;
  std::optional<Instant> long_list_read;
  Json list = Json::object();
  std::set<std::string> missing;    // Once the list has been read.
  std::set<std::string> last_page;  // What a "not modified" stands for.
};
REGROUP_JSON_FIELDS(Reconciliation, listing, second_pass, listed, long_list_read, list, missing,
                    last_page)

// A one-off read takes two lists for each narrowing: the open issues, however old, and then the
// changed ones. In that order, a fault that is closed in between is not missed.
struct OneOffRead {
  std::optional<std::vector<std::string>> narrowings;
  std::size_t lists_read = 0;
  Json list = Json::object();
};
REGROUP_JSON_FIELDS(OneOffRead, narrowings, lists_read, list)

class TrackerDriver final : public Feed {
 public:
  TrackerDriver(std::shared_ptr<const Tracker> tracker, TrackerSettings settings,
                std::string milestone)
      : tracker_(std::move(tracker)),
        settings_(std::move(settings)),
        milestone_(std::move(milestone)) {}

  bool read(Api& api, const PollRequest& request, Cursor& cursor, Page& page) const override {
    Json& position = cursor.position(request.step.feed);
    if (request.step.feed == FeedName::milestone) {
      std::string id = position.value("id", "");
      page.scope = read_milestone_size(*tracker_, api, milestone_, id);
      position["id"] = id;
      return false;
    }
    if (request.step.feed == FeedName::checks) {
      check_names_if_due(api, request, cursor.tracker, position);
      return false;
    }
    ItemClassifier classifier(*tracker_, settings_, cursor.tracker, api, request, page);
    bool more = false;
    try {
      Pager pager{api, request, position};
      if (request.step.feed == FeedName::open_issues)
        more = reconcile(pager, classifier, page);
      else if (request.one_off && request.step.feed == FeedName::issues && settings_.faults)
        more = read_once(pager, classifier);
      else
        more = read_changes(pager, classifier);
    } catch (const PollFailure& failure) {
      // These two have many causes. The project's description shows some, and then throws for it.
      using enum PollFailure::Kind;
      if ((failure.kind == forbidden || failure.kind == not_found) && !failure.retry_after)
        static_cast<void>(tracker_->project(api));
      throw;
    }
    // Before an open fault changes, make sure that no other project has taken this one's name.
    if (!page.changed_matches.empty() && !cursor.tracker.project_id.empty())
      check_project(*tracker_, api, cursor.tracker);
    return more;
  }

 private:
  bool read_changes(Pager& pager, ItemClassifier& classifier) const {
    const bool first_look = pager.position.empty();
    ItemPage changes = pager.request.step.feed == FeedName::issues ? tracker_->changed(pager)
                                                                   : tracker_->releases(pager);
    classifier.classify(std::move(changes.items), first_look);
    return changes.more;
  }

  bool read_once(Pager& pager, ItemClassifier& classifier) const {
    auto progress = pager.position.get<OneOffRead>();
    if (progress.narrowings) {
      Pager list{pager.api, pager.request, progress.list, false,
                 progress.narrowings->at(progress.lists_read / 2)};
      ItemPage found =
          progress.lists_read % 2 == 0 ? tracker_->open(list) : tracker_->changed(list);
      classifier.classify(std::move(found.items));
      if (!found.more) {
        ++progress.lists_read;
        progress.list = Json::object();
      }
    } else {
      progress.narrowings = tracker_->narrowings(pager.api, *settings_.faults);
    }
    pager.position = progress;
    return progress.lists_read < 2 * progress.narrowings->size();
  }

  bool reconcile(Pager& pager, ItemClassifier& classifier, const Page& page) const {
    const PollRequest& request = pager.request;
    auto progress = pager.position.get<Reconciliation>();
    if (progress.listing || progress.missing.empty()) {
      if (!request.reconciles() ||
          (!progress.listing && was_just_read(request, progress.long_list_read)))
        return false;
      list_open({pager.api, request, progress.list}, classifier, page, progress);
    } else {
      const std::string id = std::move(progress.missing.extract(progress.missing.begin()).value());
      classifier.classify({look_up(pager.api, request, id)});
    }
    pager.position = progress;
    return progress.listing || !progress.missing.empty();
  }

  // A list that was interrupted is read once more from its start, so that a poll which comes to the
  // end has seen the whole list itself. A list that is interrupted again may be longer than the
  // rate limit allows, so the search for deleted faults is then left to a later poll.
  void list_open(Pager pager, ItemClassifier& classifier, const Page& page,
                 Reconciliation& progress) const {
    const PollRequest& request = pager.request;
    ItemPage open = tracker_->open(pager);
    classifier.classify(std::move(open.items));
    if (!open.unchanged) {
      progress.last_page.clear();
      for (const Event& event : page.events) {
        if (event.kind == EventKind::fault) progress.last_page.insert(event.id);
      }
    }
    progress.listed = (progress.listing ? progress.listed : 0) + open.entries;
    const bool gives_up = open.starts_over && progress.second_pass;
    progress.listing = open.more && !gives_up;
    progress.second_pass = progress.listing && (progress.second_pass || open.starts_over);
    progress.long_list_read =
        progress.listed > longest_short_list ? std::optional(request.now) : std::nullopt;
    progress.missing.clear();
    if (progress.listing || gives_up) return;
    for (const std::string& id : *request.open_faults) {
      if (!request.listed_faults.contains(id) && !progress.last_page.contains(id))
        progress.missing.insert(id);
    }
    for (const Retraction& retraction : page.retractions) progress.missing.erase(retraction.id);
  }

  Item look_up(Api& api, const PollRequest& request, const std::string& id) const {
    if (std::optional<Item> item = tracker_->find(api, id)) return std::move(*item);
    // A token that has lost its access is also told "not found", so the list must still open.
    Json unused = Json::object();
    Pager check{api, request, unused, true};
    static_cast<void>(tracker_->open(check));
    return {Item::Kind::removed_issue, {.id = id, .changed_at = request.now}};
  }

  void check_names_if_due(Api& api, const PollRequest& request, TrackerState& state,
                          Json& position) const {
    if (!request.reconciles()) return;
    // This keeps step with a long list of open faults, which a restart does not read each time.
    if (request.open_faults->size() > longest_short_list) {
      if (was_just_read(request, parse_time(position.value("checked", "")))) return;
      position["checked"] = request.now;
    }
    check_names(*tracker_, settings_, api, state, !request.matches.empty());
  }

  std::shared_ptr<const Tracker> tracker_;
  TrackerSettings settings_;
  std::string milestone_;
};

}  // namespace

void add_tracker(std::shared_ptr<const Tracker> tracker, TrackerSettings settings, Source& source) {
  using enum FeedName;
  std::vector<FeedName> feeds{checks};
  if (settings.faults) {
    source.wanted_names = settings.faults->written_names();
    feeds.insert(feeds.end(), {issues, open_issues});
  }
  if (settings.lists_releases || settings.releases)
    feeds.push_back(settings.lists_releases ? releases : issues);
  if (!source.milestone.empty()) feeds.push_back(milestone);
  const auto driver =
      std::make_shared<TrackerDriver>(std::move(tracker), std::move(settings), source.milestone);
  for (const FeedName feed : feeds) source.feeds[feed] = driver;
}

}  // namespace regroup
