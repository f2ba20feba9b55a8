#include "connectors/sources/polling/filters.hpp"

#include <algorithm>
#include <utility>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

using Names = std::vector<std::string>;

bool any_matches(const Names& values, const Names& patterns) {
  return std::any_of(values.begin(), values.end(),
                     [&](const std::string& value) { return matches_any(value, patterns); });
}

bool allowed_by(const Names& patterns, const Names& values) {
  return patterns.empty() || any_matches(values, patterns);
}

}  // namespace

ItemFilter::ItemFilter(const Settings& settings, Style style)
    : style_(style),
      labels_(settings["labels"].texts()),
      required_labels_(settings["require_labels"].texts()),
      excluded_labels_(settings["exclude_labels"].texts()),
      milestones_(settings["milestone"].texts()),
      excluded_authors_(settings["exclude_authors"].texts()),
      excludes_bots_(settings["exclude_bots"].flag().value_or(false)) {
  if (style == Style::merges) return;
  types_ = settings["types"].texts();
  if (style == Style::typed) {
    if (types_.empty()) types_ = settings["trackers"].texts();  // Redmine's word.
    components_ = settings["components"].texts();
    priorities_ = settings["priorities"].texts();
  }
  for (const Names* names : {&labels_, &required_labels_, &types_, &components_, &priorities_}) {
    written_.insert(written_.end(), names->begin(), names->end());
  }
  if (labels_.empty() && required_labels_.empty() && types_.empty()) {
    types_ = {"Bug"};
    if (style == Style::labelled) labels_ = {"bug", "*/bug", "*:bug", "*: bug"};
  }
}

bool ItemFilter::passes(const Traits& traits) const {
  const bool either = style_ == Style::labelled && !labels_.empty() && !types_.empty();
  const bool by_label = allowed_by(labels_, traits.labels);
  const bool by_type = allowed_by(types_, traits.types);
  const bool is_bot =
      traits.by_bot || matches_any(traits.author, Names{"*[bot]", "*-bot", "*_bot", "*_bot_*"});
  return (either ? by_label || by_type : by_label && by_type) &&
         std::all_of(
             required_labels_.begin(), required_labels_.end(),
             [&](const std::string& label) { return any_matches(traits.labels, {label}); }) &&
         !any_matches(traits.labels, excluded_labels_) &&
         allowed_by(components_, traits.components) && allowed_by(priorities_, traits.priorities) &&
         allowed_by(milestones_, traits.milestones) &&
         !matches_any(traits.author, excluded_authors_) && !(excludes_bots_ && is_bot);
}

void judge_fault(const ItemFilter& filter, const Traits& traits, Event fault, Page& page) {
  for (const Names* names :
       {&traits.labels, &traits.types, &traits.components, &traits.priorities}) {
    page.names.insert(names->begin(), names->end());
  }
  if (filter.passes(traits)) {
    page.events.push_back(std::move(fault));
  } else {
    page.retractions.push_back({EventKind::fault, fault.id, fault.changed_at.value_or(fault.at)});
  }
}

ItemFilter release_issue_filter(const Selection& releases, std::string_view example) {
  if (!releases.options["trackers"]) {
    static_cast<void>(releases.options.required("types", "[" + std::string(example) + "]"));
  }
  return {releases.options, ItemFilter::Style::typed};
}

Event release_on_closing(Event issue) {
  issue.kind = EventKind::release;
  issue.at = *std::exchange(issue.closed_at, std::nullopt);
  return issue;
}

}  // namespace regroup
