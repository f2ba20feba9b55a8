#pragma once

#include <map>
#include <optional>
#include <string>

#include "connectors/sources/trackers/tracker.hpp"
#include "connectors/sources/trackers/tracker_state.hpp"

namespace regroup {

// Turns the items of one page into events and retractions. It follows what a filter names by its
// id, and throws PollFailure where a fault would leave only because that is gone.
class ItemClassifier {
 public:
  ItemClassifier(const Tracker& tracker, TrackerState& memory, Api& api,
                 const PollRequest& request);

  // Adds the names that its marks had when the settings last matched them.
  void recall_names(Traits& traits);
  [[nodiscard]] bool is_fault(Traits traits);

  // An issue may be a fault, and once it is done a release. A fault gains the labels and the
  // priority among its marks; a priority that is no mark comes in `issue`.
  void issue(Traits traits, Event issue, Page& page);
  void merge(Traits traits, Event merge, Page& page);
  // One release for each label, however often its tag or version is made again.
  void named_release(Event release, Page& page);
  // The same for one without a date: it is dated when it is first seen. `release.at` is not read.
  void undated_release(Event release, bool first_look, Page& page);

  // Whether that fault counted as open before this page.
  [[nodiscard]] bool held_open(const std::string& id) const;
  // Takes note of what the page retracts. Returns whether it has changed any open fault.
  [[nodiscard]] bool close_page(const Page& page);

 private:
  void fault(const Traits& traits, Event fault, Page& page);
  void refuse_lost_marks(const Traits& traits, const Event& fault);
  [[nodiscard]] bool matters(AttributeKind kind, const std::string& name) const;

  const Tracker* tracker_;
  TrackerState* memory_;
  Api* api_;
  const PollRequest* request_;
  std::map<std::string, TrackerState::OpenFault> open_before_;
  std::map<std::string, Presence> presences_;
};

}  // namespace regroup
