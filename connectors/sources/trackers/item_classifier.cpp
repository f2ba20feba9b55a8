#include "connectors/sources/trackers/item_classifier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace regroup {
namespace {

// Servers keep whole seconds, so an edit right after another may not show in the time.
constexpr std::chrono::seconds same_time_edits{2};

// Marks hold today's names only, where the lists of traits also hold ids and former names.
void grade(Event& fault, const Traits& traits) {
  for (const Attribute& attribute : traits.marks) {
    if (attribute.kind == AttributeKind::label) fault.labels.push_back(attribute.name);
    if (attribute.kind == AttributeKind::priority) fault.priority = attribute.name;
  }
  // The same labels in another order are no change.
  std::sort(fault.labels.begin(), fault.labels.end());
}

}  // namespace

ItemClassifier::ItemClassifier(const Tracker& tracker, TrackerState& memory, Api& api,
                               const PollRequest& request)
    : tracker_(&tracker), memory_(&memory), api_(&api), request_(&request) {
  // Under another filter, a fault may leave because the user wants it to.
  const std::string filter = tracker.faults ? tracker.faults->written_form() : "";
  if (std::exchange(memory.fault_filter, filter) != filter) memory.open.clear();
  open_before_ = memory.open;
}

bool ItemClassifier::matters(AttributeKind kind, const std::string& name) const {
  return (tracker_->faults && tracker_->faults->mentions(kind, name)) ||
         (tracker_->releases && tracker_->releases->mentions(kind, name)) ||
         (kind == AttributeKind::reason && tracker_->reasons.meaning_of(name)) ||
         (kind == AttributeKind::label && tracker_->reasons.meaning_of_label(name));
}

void ItemClassifier::recall_names(Traits& traits) {
  for (const Attribute& attribute : traits.marks) {
    const auto known = memory_->marks.find(attribute.key());
    const bool is_new = known == memory_->marks.end();
    if (matters(attribute.kind, attribute.name) ||
        (is_new && attribute.kind == AttributeKind::reason)) {
      memory_->marks[attribute.key()].attribute = attribute;
    } else if (!is_new && known->second.attribute.name != attribute.name) {
      traits.names(attribute.kind).push_back(known->second.attribute.name);
    }
  }
}

bool ItemClassifier::is_fault(Traits traits) {
  recall_names(traits);
  return tracker_->faults && tracker_->faults->passes(traits);
}

void ItemClassifier::issue(Traits traits, Event issue, Page& page) {
  recall_names(traits);
  tracker_->reasons.explain(issue, traits.reasons, traits.labels);
  const bool may_release = tracker_->releases && tracker_->releases->selects_issues();
  if (may_release && issue.closed_at && !traits.awaits_closing &&
      tracker_->releases->passes(traits)) {
    if (issue.closure == Closure::fixed) {
      page.events.push_back(release_on_closing(issue));
    } else {
      page.retractions.push_back(
          {EventKind::release, issue.id, issue.changed_at.value_or(issue.at), true});
    }
  }
  if (tracker_->faults) fault(traits, std::move(issue), page);
}

void ItemClassifier::fault(const Traits& traits, Event fault, Page& page) {
  for (const auto* names : {&traits.labels, &traits.types, &traits.components, &traits.priorities})
    page.names.insert(names->begin(), names->end());
  const Instant changed = fault.changed_at.value_or(fault.at);
  if (!tracker_->faults->passes(traits)) {
    if (!fault.closed_at) refuse_lost_marks(traits, fault);
    page.retractions.push_back({EventKind::fault, fault.id, changed, fault.closed_at.has_value()});
    return;
  }
  TrackerState::OpenFault open;
  if (request_->now - changed > same_time_edits) open.changed_at = changed;
  for (const Attribute& attribute : traits.marks) {
    const auto known = memory_->marks.find(attribute.key());
    if (known == memory_->marks.end() || !tracker_->faults->wants(known->second.attribute))
      continue;
    known->second.example_id = fault.id;
    open.marks.push_back(known->first);
  }
  if (fault.closed_at) {
    memory_->open.erase(fault.id);
  } else {
    memory_->open[fault.id] = std::move(open);
  }
  grade(fault, traits);
  page.events.push_back(std::move(fault));
}

void ItemClassifier::refuse_lost_marks(const Traits& traits, const Event& fault) {
  const auto held = memory_->open.find(fault.id);
  if (held == memory_->open.end()) return;
  for (const std::string& key : held->second.marks) {
    const auto is_it = [&](const Attribute& attribute) { return attribute.key() == key; };
    if (std::any_of(traits.marks.begin(), traits.marks.end(), is_it)) continue;
    const Attribute& lost = memory_->marks.at(key).attribute;
    if (!presences_.contains(key))
      presences_[key] = tracker_->find_attribute(*api_, lost, fault.id);
    const Presence presence = presences_[key];
    const bool unedited = held->second.changed_at && held->second.changed_at == fault.changed_at;
    if (presence == Presence::there || (presence == Presence::unknown && !unedited)) continue;
    throw PollFailure(fmt::format(
        "the {0} \"{1}\" was {2}, and {3} lost it without being fixed; give the open faults that "
        "{0} again, or name the one that they have now under faults",
        name_of(lost.kind), lost.name,
        presence == Presence::replaced ? "replaced by another of that name"
        : lost.id.empty()              ? "renamed or deleted"
                                       : "deleted, or left behind in a move",
        fault.label));
  }
}

void ItemClassifier::merge(Traits traits, Event merge, Page& page) {
  recall_names(traits);
  if (tracker_->releases->passes(traits)) page.events.push_back(std::move(merge));
}

void ItemClassifier::named_release(Event release, Page& page) {
  if (!release.label.empty()) {
    TrackerState::Release& first = memory_->releases[release.label];
    if (first.id.empty()) first.id = release.id;
    if (first.id == release.id || !first.at) first.at = release.at;
    release.id = first.id;
    release.at = *first.at;
  }
  page.events.push_back(std::move(release));
}

void ItemClassifier::undated_release(Event release, bool first_look, Page& page) {
  auto& known = memory_->releases;
  auto found = std::find_if(known.begin(), known.end(), [&](const auto& entry) {
    return entry.first == release.label || entry.second.id == release.id;
  });
  if (found == known.end()) {
    const std::optional<Instant> at = first_look ? std::nullopt : std::optional(request_->now);
    found = known.emplace(release.label, TrackerState::Release{release.id, at}).first;
  }
  if (!found->second.at) return;
  release.id = found->second.id;
  release.at = *found->second.at;
  page.events.push_back(std::move(release));
}

bool ItemClassifier::held_open(const std::string& id) const {
  const auto& stored = request_->open_faults;
  return open_before_.contains(id) ||
         (stored && std::find(stored->begin(), stored->end(), id) != stored->end());
}

bool ItemClassifier::close_page(const Page& page) {
  for (const Retraction& retraction : page.retractions) {
    if (retraction.kind == EventKind::fault) memory_->open.erase(retraction.id);
  }
  return memory_->open != open_before_;
}

}  // namespace regroup
