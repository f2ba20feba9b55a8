#include "connectors/sources/trackers/item_filter.hpp"

#include <algorithm>
#include <utility>

#include "connectors/base/crypto.hpp"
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
      written_form_(fingerprint(settings.is_map() ? settings.canonical() : "")),
      labels_(settings["labels"].texts()),
      required_labels_(settings["require_labels"].texts()),
      excluded_labels_(settings["exclude_labels"].texts()),
      milestones_(settings["milestone"].texts()),
      excluded_authors_(settings["exclude_authors"].texts()),
      excludes_bots_(settings["exclude_bots"].flag().value_or(false)) {
  const Names bug_labels{"bug", "*/bug", "*:bug", "*: bug"};
  if (style == Style::work && labels_.empty() && required_labels_.empty())
    excluded_labels_.insert(excluded_labels_.end(), bug_labels.begin(), bug_labels.end());
  if (style == Style::merges || style == Style::work) return;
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
    if (style == Style::labelled) labels_ = bug_labels;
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

bool ItemFilter::wants(const Attribute& attribute) const {
  switch (attribute.kind) {
    case AttributeKind::label:
      return matches_any(attribute.name, labels_) || matches_any(attribute.name, required_labels_);
    case AttributeKind::type:
      return matches_any(attribute.name, types_);
    case AttributeKind::component:
      return matches_any(attribute.name, components_);
    case AttributeKind::priority:
      return matches_any(attribute.name, priorities_);
    case AttributeKind::milestone:
      return matches_any(attribute.name, milestones_);
    case AttributeKind::reason:
      break;
  }
  return false;
}

bool ItemFilter::mentions(AttributeKind kind, const std::string& name) const {
  return wants({kind, "", name}) ||
         (kind == AttributeKind::label && matches_any(name, excluded_labels_));
}

AttributeKind ItemFilter::group_of(AttributeKind kind) const {
  return style_ == Style::labelled && kind == AttributeKind::type ? AttributeKind::label : kind;
}

}  // namespace regroup
