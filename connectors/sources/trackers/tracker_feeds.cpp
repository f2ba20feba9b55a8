#include "connectors/sources/trackers/tracker_feeds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "connectors/base/json_fields.hpp"

namespace regroup {
namespace {

JsonView check_home(const Tracker& tracker, TrackerState& memory, Api& api) {
  JsonView home = tracker.home(api);
  const std::string id = home["id"].text();
  if (memory.home.empty()) memory.home = id;
  if (!id.empty() && id != memory.home) {
    throw PollFailure(fmt::format(
        "{} was renamed, moved or deleted, and another has taken its name; write the new name of "
        "the old one, or give this source another name to watch the new one",
        api.server().subject));
  }
  if (tracker.check_features) tracker.check_features(home);
  return home;
}

struct JudgedFeed final : RememberingFeed {
  SharedTracker tracker;
  JudgedReading reading;
  std::string list_name;

  bool read_with(TrackerState& memory, Api& api, const PollRequest& request, Json& state,
                 Page& page) const override {
    if (!list_name.empty() && memory.lists_read.insert(list_name).second) state = Json::object();
    ItemClassifier judge(*tracker, memory, api, request);
    bool more = false;
    try {
      more = reading(judge)->read(api, request, state, page);
    } catch (const PollFailure& failure) {
      // These have many causes, and the description of the repository or project shows some.
      const bool vague = failure.status == 403 || failure.status == 404 || failure.status == 410;
      if (vague && !failure.retry_after && tracker->check_features)
        tracker->check_features(tracker->home(api));
      throw;
    }
    if (judge.close_page(page) && !memory.home.empty()) check_home(*tracker, memory, api);
    return more;
  }
};

struct SettingsCheckFeed final : RememberingFeed {
  SharedTracker tracker;

  [[nodiscard]] bool is_due(const PollRequest& request) const override {
    return request.open_faults.has_value();
  }

  bool read_with(TrackerState& memory, Api& api, const PollRequest& request, Json& state,
                 Page& /*page*/) const override {
    if (!is_due(request)) return false;
    // It keeps step with a long list of open faults, which a restart does not read each time.
    const std::optional<Instant> checked = parse_time(state.value("checked", ""));
    const bool is_long = request.open_faults->size() > items_in_a_short_list;
    if (is_long && was_just_read(request, checked)) return false;
    if (is_long) state["checked"] = format_time(request.now);
    const JsonView home = check_home(*tracker, memory, api);
    if (!tracker->branch.empty() && tracker->find_branch(api, home) == Presence::gone) {
      const std::string usual = home["default_branch"].text();
      throw PollFailure(fmt::format(
          "{} has no branch \"{}\"; if it was renamed, write its new name under branch{}",
          api.server().subject, tracker->branch,
          usual.empty() ? "" : " (the default branch is \"" + usual + "\")"));
    }
    // While faults are open, they show what has become of their marks.
    if (tracker->faults && memory.open.empty())
      check_marks(*tracker->faults, "faults", memory, api);
    if (tracker->releases) check_marks(*tracker->releases, "releases", memory, api);
    return false;
  }

  void check_marks(const ItemFilter& filter, const char* key, const TrackerState& memory,
                   Api& api) const {
    std::map<AttributeKind, std::vector<const TrackerState::KnownMark*>> alternatives;
    for (const auto& [mark_key, known] : memory.marks) {
      if (filter.wants(known.attribute))
        alternatives[filter.group_of(known.attribute.kind)].push_back(&known);
    }
    const auto is_gone = [&](const TrackerState::KnownMark* known) {
      return tracker->find_attribute(api, known->attribute, known->example_id) == Presence::gone;
    };
    for (const auto& [kind, marks] : alternatives) {
      if (!std::all_of(marks.begin(), marks.end(), is_gone)) continue;
      throw PollFailure(fmt::format(
          "the {0} \"{1}\" no longer exists, so no new {2} can be found; create it again, or name "
          "the {0} that took its place under {2}",
          name_of(marks.front()->attribute.kind), marks.front()->attribute.name, key));
    }
  }
};

ItemReader with_judge(ItemClassifier& judge, const JudgedItemReader& read) {
  return [&judge, &read](const JsonView& item, Page& page) { read(judge, item, page); };
}

}  // namespace

std::shared_ptr<const Feed> judged_feed(SharedTracker tracker, JudgedReading reading,
                                        std::string list_name) {
  auto feed = std::make_shared<JudgedFeed>();
  feed->tracker = std::move(tracker);
  feed->reading = std::move(reading);
  feed->list_name = std::move(list_name);
  return feed;
}

JudgedReading reading_changes(Listing changes, JudgedItemReader read) {
  return [changes = std::move(changes), read = std::move(read)](ItemClassifier& judge) {
    return list_feed(changes, with_judge(judge, read));
  };
}

JudgedReading reading_open(Listing open, JudgedItemReader read, ItemLookup lookup) {
  return [open = std::move(open), read = std::move(read),
          lookup = std::move(lookup)](ItemClassifier& judge) {
    return reconciliation_feed(open, with_judge(judge, read), lookup);
  };
}

std::shared_ptr<const Feed> settings_check_feed(SharedTracker tracker) {
  auto feed = std::make_shared<SettingsCheckFeed>();
  feed->tracker = std::move(tracker);
  return feed;
}

}  // namespace regroup
