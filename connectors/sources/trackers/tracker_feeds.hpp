#pragma once

#include <functional>
#include <memory>
#include <string>

#include "connectors/sources/api/listing.hpp"
#include "connectors/sources/trackers/item_classifier.hpp"
#include "connectors/sources/trackers/reconciliation.hpp"

namespace regroup {

using SharedTracker = std::shared_ptr<const Tracker>;
// Makes the feed that reads one page, and hands its items to the judge.
using JudgedReading = std::function<std::shared_ptr<const Feed>(ItemClassifier&)>;
using JudgedItemReader = std::function<void(ItemClassifier&, const JsonView& item, Page&)>;

// With a `list_name`, the list is read afresh if the tracker's memory has never seen it: that
// fills the memory of a cursor from before there was one.
[[nodiscard]] std::shared_ptr<const Feed> judged_feed(SharedTracker tracker, JudgedReading reading,
                                                      std::string list_name = "");

// The two usual readings: a list of changes, and the search for deleted faults.
[[nodiscard]] JudgedReading reading_changes(Listing changes, JudgedItemReader read);
[[nodiscard]] JudgedReading reading_open(Listing open, JudgedItemReader read, ItemLookup lookup);

// Whenever the open faults are listed, this fails if the repository or project is another, or
// the branch or all that a filter names is gone. It comes after a source's other feeds.
[[nodiscard]] std::shared_ptr<const Feed> settings_check_feed(SharedTracker tracker);

}  // namespace regroup
