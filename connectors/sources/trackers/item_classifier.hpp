#pragma once

#include <map>
#include <span>
#include <string>

#include "connectors/sources/polling/tracker_state.hpp"
#include "connectors/sources/trackers/tracker.hpp"
#include "connectors/sources/trackers/tracker_settings.hpp"

namespace regroup {

// Turns the items of one page into events and retractions. It follows the labels and types of a
// filter by their ids, so a rename changes nothing. It throws PollFailure where a fault would stop
// counting only because its label or type was deleted.
class ItemClassifier {
 public:
  ItemClassifier(const Tracker& tracker, const TrackerSettings& settings, TrackerState& state,
                 Api& api, const PollRequest& request, Page& page);

  // `first_look` is for the first page that a source ever reads of that list.
  void classify(std::vector<Item> items, bool first_look = false);

 private:
  void add_former_names(Traits& traits);
  [[nodiscard]] bool settings_mention(const Attribute& attribute) const;
  void classify_issue(const Traits& traits, Event issue);
  void classify_fault(const Traits& traits, Event fault);
  void classify_version(Item version, bool first_look);
  void refuse_deleted_attributes(const Traits& traits, const Event& fault);
  void apply_server_condition();
  // As it was before this page. Null for a fault that did not count as open.
  [[nodiscard]] const FilterMatch* stored_match(const std::string& id) const;
  void set_match(const std::string& id, std::optional<FilterMatch> match);

  const Tracker* tracker_;
  const TrackerSettings* settings_;
  TrackerState* state_;
  Api* api_;
  const PollRequest* request_;
  Page* page_;
  bool filter_changed_ = false;
  std::map<std::string, Presence> presences_;  // By the attribute's key, so as to ask only once.
};

}  // namespace regroup
