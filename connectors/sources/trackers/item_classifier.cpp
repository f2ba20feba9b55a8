#include "connectors/sources/trackers/item_classifier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

// Servers keep whole seconds, so an edit right after another may not show in the time.
constexpr std::chrono::seconds same_time_edits{2};

// From the attributes, since the lists of traits also hold ids and former names.
void copy_labels_and_priority(const Traits& traits, Event& fault) {
  for (const Attribute& attribute : traits.attributes) {
    if (attribute.kind == AttributeKind::label) fault.labels.push_back(attribute.name);
    if (attribute.kind == AttributeKind::priority) fault.priority = attribute.name;
  }
  // The same labels in another order are no change.
  std::sort(fault.labels.begin(), fault.labels.end());
}

Event release_on_closing(Event issue) {
  issue.kind = EventKind::release;
  issue.at_may_drift = issue.closing_may_drift;
  issue.at = *std::exchange(issue.closed_at, std::nullopt);
  return issue;
}

}  // namespace

ItemClassifier::ItemClassifier(const Tracker& tracker, const TrackerSettings& settings,
                               TrackerState& state, Api& api, const PollRequest& request,
                               Page& page)
    : tracker_(&tracker),
      settings_(&settings),
      state_(&state),
      api_(&api),
      request_(&request),
      page_(&page) {
  // Under another filter, a fault may stop counting because the user wants it to.
  const std::string filter = settings.faults ? settings.faults->written_form() : "";
  filter_changed_ = std::exchange(state.fault_filter, filter) != filter;
  if (!filter_changed_) return;
  for (const auto& [id, match] : request.matches) page.changed_matches[id] = std::nullopt;
}

void ItemClassifier::classify(std::vector<Item> items, bool first_look) {
  using enum Item::Kind;
  for (Item& item : items) {
    add_former_names(item.traits);
    Event& event = item.event;
    if (item.kind == issue) {
      classify_issue(item.traits, std::move(event));
    } else if (item.kind == merge) {
      event.kind = EventKind::release;
      if (settings_->releases->passes(item.traits)) page_->events.push_back(std::move(event));
    } else if (item.kind == version || item.kind == undated_version) {
      classify_version(std::move(item), first_look);
    } else {
      const bool certain = item.kind == trashed_issue;
      if (certain)
        page_->retractions.push_back({EventKind::release, event.id, *event.changed_at, true});
      page_->retractions.push_back({EventKind::fault, event.id, *event.changed_at, certain});
    }
  }
  apply_server_condition();
  for (const Retraction& retraction : page_->retractions) {
    if (retraction.kind == EventKind::fault) set_match(retraction.id, std::nullopt);
  }
}

bool ItemClassifier::settings_mention(const Attribute& attribute) const {
  const auto& [kind, id, name] = attribute;
  return (settings_->faults && settings_->faults->mentions(kind, name)) ||
         (settings_->releases && settings_->releases->mentions(kind, name)) ||
         (kind == AttributeKind::reason && settings_->reasons.meaning_of(name)) ||
         (kind == AttributeKind::label && settings_->reasons.meaning_of_label(name));
}

// A renamed attribute also gets the name that it had when the settings last matched it.
void ItemClassifier::add_former_names(Traits& traits) {
  for (const Attribute& attribute : traits.attributes) {
    const auto known = state_->attributes.find(attribute.key());
    const bool is_new = known == state_->attributes.end();
    if (settings_mention(attribute) || (is_new && attribute.kind == AttributeKind::reason)) {
      state_->attributes[attribute.key()].attribute = attribute;
    } else if (!is_new && known->second.attribute.name != attribute.name) {
      traits.names(attribute.kind).push_back(known->second.attribute.name);
    }
  }
}

// An issue may be a fault, and once it is closed a release.
void ItemClassifier::classify_issue(const Traits& traits, Event issue) {
  const bool closed = issue.closed_at.has_value();
  const auto is_fixed = [&](const std::string& status) {
    return is_one_of(status, settings_->fixed_statuses);
  };
  if (!closed && std::any_of(traits.reasons.begin(), traits.reasons.end(), is_fixed))
    issue.close(std::nullopt);
  settings_->reasons.explain(issue, traits.reasons, traits.labels);
  const std::optional<ItemFilter>& releases = settings_->releases;
  if (closed && releases && releases->selects_issues() && releases->passes(traits)) {
    if (issue.closure == Closure::fixed) {
      page_->events.push_back(release_on_closing(issue));
    } else {
      page_->retractions.push_back(
          {EventKind::release, issue.id, issue.changed_at.value_or(issue.at), true});
    }
  }
  if (settings_->faults) classify_fault(traits, std::move(issue));
}

void ItemClassifier::classify_fault(const Traits& traits, Event fault) {
  for (const auto* names : {&traits.labels, &traits.types, &traits.components, &traits.priorities})
    page_->names.insert(names->begin(), names->end());
  const Instant changed = fault.changed_at.value_or(fault.at);
  if (!settings_->faults->passes(traits)) {
    if (!fault.closed_at) refuse_deleted_attributes(traits, fault);
    page_->retractions.push_back(
        {EventKind::fault, fault.id, changed, fault.closed_at.has_value()});
    return;
  }
  FilterMatch match;
  if (request_->now - changed > same_time_edits) match.changed_at = changed;
  for (const Attribute& attribute : traits.attributes) {
    const auto known = state_->attributes.find(attribute.key());
    if (known == state_->attributes.end() || !settings_->faults->wants(known->second.attribute))
      continue;
    known->second.example_id = fault.id;
    match.attributes.push_back(known->first);
  }
  set_match(fault.id, fault.closed_at ? std::nullopt : std::optional(std::move(match)));
  copy_labels_and_priority(traits, fault);
  page_->events.push_back(std::move(fault));
}

void ItemClassifier::refuse_deleted_attributes(const Traits& traits, const Event& fault) {
  const FilterMatch* match = stored_match(fault.id);
  if (match == nullptr) return;
  for (const std::string& key : match->attributes) {
    const auto has_key = [&](const Attribute& attribute) { return attribute.key() == key; };
    const auto known = state_->attributes.find(key);
    if (known == state_->attributes.end() ||
        std::any_of(traits.attributes.begin(), traits.attributes.end(), has_key))
      continue;
    const Attribute& lost = known->second.attribute;
    if (!presences_.contains(key))
      presences_[key] = tracker_->find_attribute(*api_, lost, fault.id);
    const Presence presence = presences_[key];
    // Nobody can take a label off an issue without changing the issue's time.
    const bool unedited = match->changed_at && match->changed_at == fault.changed_at;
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

// Each name is one release, however often its tag or version is deleted and made again.
void ItemClassifier::classify_version(Item version, bool first_look) {
  Event& release = version.event;
  release.kind = EventKind::release;
  const bool dated = version.kind == Item::Kind::version;
  if (dated && release.label.empty()) return page_->events.push_back(std::move(release));
  std::vector<TrackerState::Version>& versions = state_->versions;
  auto known = std::find_if(versions.begin(), versions.end(), [&](const auto& other) {
    return other.name == release.label || (!dated && other.id == release.id);
  });
  if (known == versions.end()) {
    // A version without a date is dated when it is first seen as released.
    known = versions.insert(known, {release.label, release.id,
                                    first_look ? std::nullopt : std::optional(request_->now)});
  }
  if (dated && (known->id == release.id || !known->at)) known->at = release.at;
  if (!known->at) return;
  release.id = known->id;
  release.at = *known->at;
  page_->events.push_back(std::move(release));
}

void ItemClassifier::apply_server_condition() {
  std::vector<std::string> ids;
  for (const Event& event : page_->events) {
    if (event.kind == EventKind::fault) ids.push_back(event.id);
  }
  const std::set<std::string> excluded = tracker_->excluded(*api_, ids);
  std::erase_if(page_->events, [&](const Event& event) {
    if (event.kind != EventKind::fault || !excluded.contains(event.id)) return false;
    // A condition such as "resolution = Unresolved" stops holding when the fault is fixed. If the
    // fault counted until now, that closing is kept as a fix.
    if (event.closed_at)
      return stored_match(event.id) == nullptr &&
             !(request_->reconciles() && request_->open_faults->contains(event.id));
    page_->retractions.push_back({EventKind::fault, event.id, *event.changed_at});
    return true;
  });
}

const FilterMatch* ItemClassifier::stored_match(const std::string& id) const {
  const auto found = request_->matches.find(id);
  return filter_changed_ || found == request_->matches.end() ? nullptr : &found->second;
}

void ItemClassifier::set_match(const std::string& id, std::optional<FilterMatch> match) {
  const auto stored = request_->matches.find(id);
  if (stored == request_->matches.end() ? !match : stored->second == match)
    page_->changed_matches.erase(id);
  else
    page_->changed_matches[id] = std::move(match);
}

}  // namespace regroup
